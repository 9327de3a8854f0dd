# Put OUTLAY_SECRET and POSTGRES_PASSWORD in .env first. docs/deployment.md has the command.
services:
  outlay:
    build: .
    init: true
    restart: unless-stopped
    # Requests in flight get 20 seconds to finish.
    stop_grace_period: 45s
    ports:
      - 127.0.0.1:3000:3000
    env_file: .env
    environment:
      DATABASE_URL: postgresql://outlay:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/outlay
      OUTLAY_SECRET: ${OUTLAY_SECRET:?set it in .env}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: outlay
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=outlay]
      interval: 2s
      retries: 30

volumes:
  postgres:

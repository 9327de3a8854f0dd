FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm run build && npm prune --omit=dev && rm -rf .next/cache

FROM node:24-bookworm-slim
ENV NODE_ENV=production OUTLAY_HOST=0.0.0.0 OUTLAY_DATA_DIR=/data
WORKDIR /app
COPY --from=build --chown=node:node /app /app
RUN install -d -o node -g node -m 700 /data && ln -s /app/bin/outlay.mjs /usr/local/bin/outlay
USER node
# Used only without DATABASE_URL.
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT ?? 3000}/api/health`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
CMD ["outlay", "start"]

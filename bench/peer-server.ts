// The two yardsticks: with DATABASE_URL, one upsert and no ledger; without it, an empty handler.
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import pg from "pg";
import { RateLimiterPostgres } from "rate-limiter-flexible";

const DAY_SECONDS = 24 * 60 * 60;

async function createPeer(connectionString: string): Promise<RequestListener> {
  const options = { storeClient: new pg.Pool({ connectionString }), points: 2 ** 30, duration: DAY_SECONDS };
  const limiter = await new Promise<RateLimiterPostgres>((resolve, reject) => {
    const created: RateLimiterPostgres = new RateLimiterPostgres(options, (error) =>
      error ? reject(error) : resolve(created),
    );
  });
  return (request, response) => {
    limiter.consume(request.headers.authorization ?? "", 1).then(
      ({ remainingPoints }) => response.end(JSON.stringify({ remaining: remainingPoints })),
      () => response.writeHead(500).end(),
    );
  };
}

const { DATABASE_URL } = process.env;
const server = createServer(
  DATABASE_URL ? await createPeer(DATABASE_URL) : (_, response) => response.end("{}"),
);
server.listen(0, "127.0.0.1", () =>
  console.log(`ready at http://127.0.0.1:${(server.address() as AddressInfo).port}`),
);

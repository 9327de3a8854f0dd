import pg from "pg";
import { PrismaClient } from "./generated/client";
import { log } from "./log";
import { PrismaAdapter } from "./prisma-adapter";
import { settings } from "./settings";
import { singleton } from "./singleton";

export { Prisma } from "./generated/client";

const GENERAL_CONNECTIONS = 10;
const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 60_000;

const open = singleton("database", () => ({
  pools: new Map<string, pg.Pool>(),
  prisma: undefined as PrismaClient | undefined,
}));

/** Work that must not wait behind other work, or make it wait, takes a pool of its own. */
export function namedPool(name: string, config: pg.PoolConfig): pg.Pool {
  let named = open.pools.get(name);
  if (!named) {
    named = new pg.Pool({
      connectionString: settings().databaseUrl,
      application_name: `outlay ${name}`,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
      keepAlive: true,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it; its types lag
      onConnect: prepareConnection,
      ...config,
    });
    named.on("error", (err) => {
      // A closed pool's sockets can outlive it by a moment, and see the embedded database stop.
      if (open.pools.has(name)) log.warn({ err, pool: name }, "An idle database connection was lost");
    });
    open.pools.set(name, named);
  }
  return named;
}

export async function prepareConnection(client: pg.ClientBase): Promise<void> {
  // A lost connection fails its queries. With no listener it would also end the process.
  client.on("error", () => undefined);
  // Prisma's adapter reads and writes times as if the session were in UTC.
  await client.query("SET TIME ZONE 'UTC'");
}

export function pool(): pg.Pool {
  return namedPool("general", { max: GENERAL_CONNECTIONS });
}

export function db(): PrismaClient {
  return (open.prisma ??= new PrismaClient({ adapter: new PrismaAdapter(pool()) }));
}

export async function closeDatabase(): Promise<void> {
  const { prisma } = open;
  const pools = [...open.pools.values()];
  open.prisma = undefined;
  open.pools.clear();
  await prisma?.$disconnect();
  await Promise.all(pools.map((named) => named.end()));
}

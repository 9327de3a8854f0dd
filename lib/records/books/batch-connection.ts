import type pg from "pg";
import { namedPool, prepareConnection } from "@/lib/platform/database";
import { isLockTimeout } from "@/lib/platform/database-errors";
import { sharingRoundTrips } from "@/lib/platform/round-trip";
import { keepsSessions, type Sql, type Statement } from "@/lib/platform/sql";
import type { Locking } from "./open-books";

/** Batches that wait for a lock have their own connections, so they can never take the free batch's. */
const CONNECTIONS: Record<Locking, number> = { skip: 1, wait: 4 };
const STATEMENT_TIMEOUT_MS = 10_000;

const SETTINGS = {
  lock_timeout: "250ms",
  // A process that freezes while it holds locks loses them after this long.
  idle_in_transaction_session_timeout: "10s",
  // Every statement of a batch finds rows by key. A plan that was cached while a table was small would scan it.
  plan_cache_mode: "force_generic_plan",
  enable_seqscan: "off",
  enable_hashjoin: "off",
  enable_mergejoin: "off",
  jit: "off",
};

const setAll = (scope: "session" | "transaction") => ({
  text: `SELECT ${Object.entries(SETTINGS)
    .map(([name, value]) => `set_config('${name}', '${value}', ${scope === "transaction"})`)
    .join(", ")}`,
});

const BEGIN = { name: "BEGIN", text: "BEGIN ISOLATION LEVEL READ COMMITTED" };
const SET_FOR_TRANSACTION = setAll("transaction");
const COMMIT = { name: "COMMIT", text: "COMMIT" };

async function onConnect(client: pg.ClientBase): Promise<void> {
  await prepareConnection(client);
  if (keepsSessions()) await client.query(setAll("session"));
}

/** One transaction, whose BEGIN travels with its reads and whose COMMIT travels with its last write. */
export async function connectBatch(locking: Locking) {
  const config = { max: CONNECTIONS[locking], query_timeout: STATEMENT_TIMEOUT_MS, onConnect };
  const client = await namedPool(`books ${locking}`, config).connect();
  const sql = sharingRoundTrips(client);

  return {
    sql,

    begin: async <Result>(read: (sql: Sql) => Promise<Result>): Promise<Result> =>
      (await Promise.all([sql(BEGIN), keepsSessions() ? undefined : sql(SET_FOR_TRANSACTION), read(sql)]))[2],

    /** If the statement fails, the COMMIT behind it is not run. */
    commitWith: async <Row>(statement: Statement, values?: unknown[]) =>
      (await Promise.all([sql<Row>(statement, values), sql(COMMIT)]))[0],

    rollBack: () => client.query("ROLLBACK"),
    release: () => client.release(),

    /** Only a wait that timed out leaves the connection in a state that is known. */
    async abandon(error: unknown): Promise<void> {
      const isReusable = isLockTimeout(error) && (await client.query("ROLLBACK").catch(() => false));
      client.release(!isReusable);
    },
  };
}

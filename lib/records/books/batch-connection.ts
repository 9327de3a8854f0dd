import type pg from "pg";
import { namedPool, prepareConnection } from "@/lib/platform/database";
import { isLockTimeout } from "@/lib/platform/database-errors";
import { keepsSessions, type Sql, sqlOn, type Statement } from "@/lib/platform/sql";
import type { Locking } from "./open-books";

/** Batches that wait for a lock have their own connections, so they can never take the free batch's. */
const CONNECTIONS: Record<Locking, number> = { skip: 1, wait: 4 };
const STATEMENT_TIMEOUT_MS = 10_000;

const SETTINGS = {
  lock_timeout: "'250ms'",
  // A process that freezes while it holds locks loses them after this long.
  idle_in_transaction_session_timeout: "'10s'",
  // Every statement of a batch finds rows by key. A plan that was cached while a table was small would scan it.
  plan_cache_mode: "force_generic_plan",
  enable_seqscan: "off",
  enable_hashjoin: "off",
  enable_mergejoin: "off",
  jit: "off",
};

const setAll = (scope: "SESSION" | "LOCAL") =>
  Object.entries(SETTINGS)
    .map(([name, value]) => `SET ${scope} ${name} = ${value};`)
    .join(" ");

const BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED";
const BEGIN_AND_SET = `${BEGIN}; ${setAll("LOCAL")}`;

async function onConnect(client: pg.ClientBase): Promise<void> {
  await prepareConnection(client);
  if (keepsSessions()) await client.query(setAll("SESSION"));
}

/** One transaction on a pipelined connection, which sends statements without waiting for earlier answers. */
export async function connectBatch(locking: Locking) {
  const config = {
    max: CONNECTIONS[locking],
    pipeline: true,
    query_timeout: STATEMENT_TIMEOUT_MS,
    onConnect,
  };
  const client = await namedPool(`books ${locking}`, config).connect();
  const sql = sqlOn(client);

  /** Sends in one write all that `send` starts, so that PostgreSQL wakes once. */
  function together<Result>(send: () => Result): Result {
    client.connection.stream.cork();
    try {
      return send();
    } finally {
      client.connection.stream.uncork();
    }
  }

  return {
    sql,

    async begin<Result>(read: (sql: Sql) => Promise<Result>): Promise<Result> {
      const text = keepsSessions() ? BEGIN : BEGIN_AND_SET;
      return (await together(() => Promise.all([sql({ text }), read(sql)])))[1];
    },

    /** If the statement fails, PostgreSQL turns the COMMIT behind it into a rollback. */
    commitWith: async <Row>(statement: Statement, values?: unknown[]) =>
      (await together(() => Promise.all([sql<Row>(statement, values), sql({ text: "COMMIT" })])))[0],

    rollBack: () => client.query("ROLLBACK"),
    release: () => client.release(),

    /** Only a wait that timed out leaves the connection in a state that is known. */
    async abandon(error: unknown): Promise<void> {
      const isReusable = isLockTimeout(error) && (await client.query("ROLLBACK").catch(() => false));
      client.release(!isReusable);
    },
  };
}

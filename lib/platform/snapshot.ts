import type pg from "pg";
import { namedPool } from "./database";
import { type Sql, sqlOn } from "./sql";

const LONG_READ_CONNECTIONS = 3;
/** An open snapshot keeps old row versions alive, so a reader that stalls loses it. */
const IDLE_TIMEOUT_MS = 120_000;

const BEGIN = `
  BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
  SET LOCAL idle_in_transaction_session_timeout = ${IDLE_TIMEOUT_MS};
  SET LOCAL jit = off;
  SET LOCAL max_parallel_workers_per_gather = 0`;

/** The database as it stood at one instant. It takes no lock that a payment would wait for. */
export interface Snapshot {
  client: pg.ClientBase;
  sql: Sql;
  /** A query's rows, with only `rowsAtOnce` of them in memory. */
  stream: <Row>(text: string, values: unknown[], rowsAtOnce: number) => AsyncGenerator<Row>;
  close(): Promise<void>;
}

/** By default on connections of its own, whose queries may take as long as they need. */
export async function openSnapshot(
  pool = namedPool("long reads", { max: LONG_READ_CONNECTIONS, query_timeout: 0 }),
): Promise<Snapshot> {
  const client = await pool.connect();
  const sql = sqlOn(client);
  const close = async () => client.release(!(await client.query("ROLLBACK").catch(() => false)));
  let cursors = 0;

  async function* stream<Row>(text: string, values: unknown[], rowsAtOnce: number) {
    const cursor = `rows_${++cursors}`;
    await sql({ text: `DECLARE ${cursor} NO SCROLL CURSOR FOR ${text}` }, values);
    let rows: Row[];
    do {
      rows = await sql<Row>({ text: `FETCH ${rowsAtOnce} FROM ${cursor}` });
      yield* rows;
    } while (rows.length === rowsAtOnce);
  }

  try {
    await client.query(BEGIN);
  } catch (error) {
    await close();
    throw error;
  }
  return { client, sql, stream, close };
}

export async function inSnapshot<Result>(
  work: (snapshot: Snapshot) => Promise<Result>,
  pool?: pg.Pool,
): Promise<Result> {
  const snapshot = await openSnapshot(pool);
  try {
    return await work(snapshot);
  } finally {
    await snapshot.close();
  }
}

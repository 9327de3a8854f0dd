// Several statements in one message to PostgreSQL, and all their rows in one message back.
//
// pg's own pipelining ends each statement with a Sync, so each answer is sent, and wakes this process, by
// itself. For short statements those wake-ups cost more than the work.
import pg from "pg";
import { OutlayError } from "@/lib/contracts/errors";
import { pool } from "./database";
import { keepsSessions, type Sql, type Statement } from "./sql";

type Column = { name: string; parse(text: string): unknown };
type Row = Record<string, unknown>;

interface Call extends Statement {
  values: unknown[];
  resolve(rows: Row[]): void;
  reject(error: unknown): void;
}

// pg exports this and its types leave it out.
const { prepareValue } = (pg as unknown as { utils: { prepareValue: (value: unknown) => unknown } }).utils;

/** The statements that each connection has prepared, with their columns. */
const preparedOn = new WeakMap<pg.ClientBase, Map<string, Column[]>>();

/**
 * Statements that are started together, with no `await` between them, share a round trip. They run in order,
 * each with a snapshot of its own. If one fails, those behind it are not run, and all of them reject.
 */
export function sharingRoundTrips(client: pg.ClientBase): Sql {
  const prepared = preparedOn.get(client) ?? new Map<string, Column[]>();
  preparedOn.set(client, prepared);
  const prepares = keepsSessions();
  const waiting: Call[] = [];
  const send = () => void client.query(new RoundTrip(waiting.splice(0), prepared));

  return <Result>({ name, text }: Statement, values: unknown[] = []) =>
    new Promise<Row[]>((resolve, reject) => {
      if (waiting.length === 0) queueMicrotask(send);
      // pg keeps its own list of what it has prepared on this connection, so the names must differ.
      waiting.push({ name: prepares && name ? `shared ${name}` : undefined, text, values, resolve, reject });
    }) as Promise<Result[]>;
}

/** The `handle` methods are called by pg, one for each message that it receives. */
class RoundTrip implements pg.Submittable {
  /** Set by pg, to stop its query timeout. */
  callback?: () => void;
  private readonly results: Row[][] = [];
  private rows: Row[] = [];
  private columns: Column[] | undefined;

  constructor(
    private readonly calls: readonly Call[],
    private readonly prepared: Map<string, Column[]>,
  ) {}

  submit(connection: pg.Connection): void {
    connection.stream.cork();
    for (const { name = "", text, values } of this.calls) {
      if (!this.prepared.has(name)) {
        // A round trip that failed may have left it prepared.
        connection.close({ type: "S", name }, true);
        connection.parse({ name, text, types: [] }, true);
      }
      connection.bind({ statement: name, values: values as string[], valueMapper: prepareValue }, true);
      if (!this.prepared.has(name)) connection.describe({ type: "P" }, true);
      connection.execute({}, true);
    }
    connection.sync();
    connection.stream.uncork();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.columns = fields.map(({ name, dataTypeID }) => ({
      name,
      parse: pg.types.getTypeParser(dataTypeID) as Column["parse"],
    }));
  }

  handleDataRow({ fields }: { fields: (string | null)[] }): void {
    const row: Row = {};
    (this.columns ??= this.prepared.get(this.currentName))?.forEach((column, index) => {
      const text = fields[index] ?? null;
      row[column.name] = text === null ? null : column.parse(text);
    });
    this.rows.push(row);
  }

  handleCommandComplete(): void {
    const name = this.currentName;
    if (name && !this.prepared.has(name)) this.prepared.set(name, this.columns ?? []);
    this.results.push(this.rows);
    this.rows = [];
    this.columns = undefined;
  }

  handleReadyForQuery(): void {
    this.callback?.();
    this.calls.forEach((call, index) => call.resolve(this.results[index] ?? []));
  }

  handleError(error: unknown): void {
    this.callback?.();
    for (const call of this.calls) call.reject(error);
  }

  private get currentName(): string {
    return this.calls[this.results.length]?.name ?? "";
  }
}

/** Reads outside a transaction. After a failure that is not a refusal, the connection is not used again. */
export async function inOneRoundTrip<Result>(read: (sql: Sql) => Promise<Result>): Promise<Result> {
  const client = await pool().connect();
  try {
    const result = await read(sharingRoundTrips(client));
    client.release();
    return result;
  } catch (error) {
    client.release(!(error instanceof OutlayError));
    throw error;
  }
}

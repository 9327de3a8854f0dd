import type pg from "pg";
import { pool } from "./database";
import { settings } from "./settings";

export interface Statement {
  /** With a name, each connection prepares it once. */
  name?: string;
  text: string;
}

/**
 * Runs raw SQL, on pg or inside a Prisma transaction. The two drivers agree on text, int, boolean,
 * timestamps and JSON, so select any other type as `::text`.
 */
export type Sql = <Row = never>(statement: Statement, values?: unknown[]) => Promise<Row[]>;

/** A direct URL implies a transaction pooler, which keeps no prepared statement or setting between transactions. */
export function keepsSessions(): boolean {
  return settings().directDatabaseUrl === undefined;
}

export function sqlOn(client: pg.Pool | pg.ClientBase): Sql {
  const prepares = keepsSessions();
  return async <Row>({ name, text }: Statement, values: unknown[] = []) =>
    (await client.query({ name: prepares ? name : undefined, text, values })).rows as Row[];
}

/** One statement outside any transaction. */
export const sql: Sql = (statement, values) => sqlOn(pool())(statement, values);

/** Escapes a user's text for LIKE, which Prisma's `contains` and `startsWith` do not. */
export function likeLiteral(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}

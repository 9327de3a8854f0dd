import { randomUUID } from "node:crypto";
import pg from "pg";
import { onCleanup } from "./cleanup";

/** Runs one statement on a connection of its own, and returns the rows. */
export async function query(url: string, text: string, values?: unknown[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export function databaseAt(url: string) {
  return { url, sql: (text: string, values?: unknown[]) => query(url, text, values) };
}

/** A new database on the run's PostgreSQL: a copy of the migrated template or of an idle one, or empty. */
export async function createDatabase({ migrated = true, copyOf = "" } = {}) {
  const templateUrl = process.env.OUTLAY_TEST_TEMPLATE_URL;
  if (!templateUrl) throw new Error("Only tests under tests/api and tests/browser have a PostgreSQL.");
  const urlOf = (database: string) => Object.assign(new URL(templateUrl), { pathname: database }).href;
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const template = migrated ? new URL(copyOf || templateUrl).pathname.slice(1) : "template0";

  await query(urlOf("postgres"), `CREATE DATABASE ${name} TEMPLATE ${template}`);
  onCleanup(() => query(urlOf("postgres"), `DROP DATABASE ${name} WITH (FORCE)`));
  return { name, ...databaseAt(urlOf(name)) };
}

import { createDatabase, query } from "./database";
import type { Outlay } from "./outlay";

/**
 * A copy of a stopped installation's database, with `statements` run on it as its owner could: with the
 * triggers that keep tables append-only switched off.
 */
export async function tamperedCopy(outlay: Outlay, statements: string) {
  const { url } = await createDatabase({ copyOf: outlay.databaseUrl });
  await query(url, `SET session_replication_role = replica; ${statements}`);
  return { env: { ...outlay.env, DATABASE_URL: url } };
}

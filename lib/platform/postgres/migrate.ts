import { createHash, randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runMigrations } from "graphile-worker";
import type pg from "pg";
import { jobLogger } from "../job-logger";
import { log } from "../log";
import { packageRoot } from "../package-root";
import { SetupError } from "../setup-error";
import { connectChecked } from "./connect";

// The lock, the table and the checksum are Prisma Migrate's, so either tool can follow the other. Its own
// engine is a download that may be blocked, which is why start-up does not use it.
const PRISMA_MIGRATE_LOCK = 72_707_369;
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;
const READ_HISTORY = `
  SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
  FROM _prisma_migrations WHERE rolled_back_at IS NULL`;

type Migration = { name: string; sql: string; checksum: string };
type Recorded = { name: string; checksum: string; finished: boolean };

/** Brings the database up to this release's schema, and returns the names of the migrations applied. */
export async function migrate(url: string): Promise<string[]> {
  const migrations = readMigrations();
  const client = await connectChecked(url);
  try {
    // Held until the connection ends. A second process waits here, then finds nothing left to do.
    await client.query("SELECT pg_advisory_lock($1)", [PRISMA_MIGRATE_LOCK]);
    const history = await readHistory(client);
    checkHistory(history, migrations);
    await runMigrations({ connectionString: url, maxPoolSize: 2, logger: jobLogger });

    const pending = migrations.filter(({ name }) => !history.some((recorded) => recorded.name === name));
    for (const migration of pending) {
      // On failure the connection ends, which rolls back the migration together with its record.
      await client.query("BEGIN");
      await apply(client, migration);
      await client.query("COMMIT");
    }
    return pending.map(({ name }) => name);
  } catch (error) {
    if (error instanceof SetupError || !(error instanceof Error)) throw error;
    throw new SetupError(`The database could not be migrated: ${error.message}`, { cause: error });
  } finally {
    await client.end();
  }
}

export function knownMigrations(): string[] {
  return readMigrations().map(({ name }) => name);
}

/** None for a database that Outlay has never used. It writes nothing. */
export async function readAppliedMigrations(client: pg.ClientBase): Promise<string[]> {
  if (!(await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL")).rowCount) return [];
  const { rows } = await client.query<Recorded>(`${READ_HISTORY} ORDER BY 1`);
  return rows.map(({ name }) => name);
}

/** Builds an earlier release's schema in an empty database, inside the caller's transaction. */
export async function applyEarlierMigrations(client: pg.Client, names: readonly string[]): Promise<void> {
  await client.query("SELECT pg_advisory_xact_lock($1)", [PRISMA_MIGRATE_LOCK]);
  await client.query(CREATE_HISTORY);
  for (const migration of readMigrations())
    if (names.includes(migration.name)) await apply(client, migration);
}

function readMigrations(): Migration[] {
  const folder = join(packageRoot(), "prisma", "migrations");
  return readdirSync(folder)
    .sort()
    .map((name) => ({ name, path: join(folder, name, "migration.sql") }))
    .filter(({ path }) => existsSync(path))
    .map(({ name, path }) => {
      const sql = readFileSync(path, "utf8");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });
}

async function readHistory(client: pg.Client): Promise<Recorded[]> {
  await client.query(CREATE_HISTORY);
  const { rows } = await client.query<Recorded>(READ_HISTORY);
  return rows;
}

function checkHistory(history: Recorded[], migrations: Migration[]): void {
  for (const { name, checksum, finished } of history) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new SetupError(
        `The database is newer than this release of Outlay: it has the migration ${name}. Upgrade Outlay.`,
      );
    }
    if (!finished) {
      throw new SetupError(`Migration ${name} was left half applied. Mend it with "prisma migrate resolve".`);
    }
    if (known.checksum !== checksum)
      log.warn({ migration: name }, "A migration changed after it was applied");
  }
}

async function apply(client: pg.Client, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(sql).catch((cause: Error) => {
    throw new SetupError(`Migration ${name} failed and was undone: ${cause.message}`, { cause });
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}

import { pipeline } from "node:stream/promises";
import pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import type { z } from "zod";
import { connectChecked } from "../postgres/connect";
import { applyEarlierMigrations, knownMigrations, readAppliedMigrations } from "../postgres/migrate";
import { type Line, readExactLines } from "../read-text-file";
import { SetupError } from "../setup-error";
import { BACKUP_FORMAT, END_OF_ROWS, type Heading, headingSchema, sectionSchema } from "./backup-file";
import { copyTarget, dropEverything, listTables, refillTables } from "./catalogue";

const CHUNK_LENGTH = 256 * 1024;

const OTHER_OUTLAYS = `
  SELECT FROM pg_stat_activity
  WHERE datname = current_database() AND application_name LIKE 'outlay %' AND pid <> pg_backend_pid()`;

export interface Backup {
  heading: Heading;
  /** The rest of the file. */
  lines: AsyncIterator<Line, void>;
}

interface Options {
  replace: boolean;
  onProgress(step: string): void;
}

function parseLine<Schema extends z.ZodType>(
  schema: Schema,
  line: Line | void,
): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(line?.text ?? ""));
  } catch {
    return undefined;
  }
}

/** Reads the heading, and refuses a file that this release cannot restore. */
export async function openBackup(path: string): Promise<Backup> {
  const lines = readExactLines(path);
  const heading = parseLine(headingSchema, (await lines.next()).value);
  if (!heading) throw new SetupError(`${path} is not a file that "outlay backup" wrote.`);

  const known = knownMigrations();
  if (heading.outlayBackup > BACKUP_FORMAT || heading.migrations.some((name) => !known.includes(name))) {
    throw new SetupError(
      `${path} is from a later release of Outlay (${heading.release}). Upgrade Outlay first.`,
    );
  }
  return { heading, lines };
}

/**
 * Rebuilds the schema of the backup's day and loads it, in one transaction: if anything fails, the database
 * keeps what it had. The caller then migrates it as any other. Gives the number of rows.
 */
export async function restoreBackup(url: string, backup: Backup, options: Options): Promise<number> {
  const client = await connectChecked(url);
  let rows = 0;
  try {
    await client.query("BEGIN; SET LOCAL statement_timeout = 0");
    await makeRoom(client, options);
    await applyEarlierMigrations(client, backup.heading.migrations);
    await refillTables(client, async () => void (rows = await loadRows(client, backup, options)));
    await client.query("COMMIT");
    return rows;
  } catch (error) {
    if (!(error instanceof SetupError || error instanceof pg.DatabaseError)) throw error;
    const cause =
      error instanceof SetupError ? error.message : `The backup could not be loaded: ${error.message}.`;
    throw new SetupError(`${cause} Nothing was changed.`);
  } finally {
    await client.end();
  }
}

async function makeRoom(client: pg.Client, { replace }: Options): Promise<void> {
  if ((await client.query(OTHER_OUTLAYS)).rowCount) {
    throw new SetupError("Outlay is running on this database. Stop every process first.");
  }
  if ((await listTables(client)).length === 0) return;
  if ((await readAppliedMigrations(client)).length === 0) {
    throw new SetupError("This database has tables that are not Outlay's. Restore into an empty one.");
  }
  if (!replace) {
    throw new SetupError(
      "There is already an installation here. Give --replace to discard it, or restore into a new data folder or database.",
    );
  }
  await dropEverything(client);
}

async function loadRows(client: pg.Client, { lines }: Backup, options: Options): Promise<number> {
  const unloaded = new Set((await listTables(client)).map(({ table }) => table));
  let rows = 0;

  async function nextLine(): Promise<Line> {
    const { value } = await lines.next();
    if (!value) throw new SetupError("The backup is cut off.");
    return value;
  }

  async function* rowsOf(table: string): AsyncGenerator<string> {
    let chunk = "";
    for (let line = await nextLine(); line.text !== END_OF_ROWS; line = await nextLine()) {
      rows++;
      if ((chunk += `${line.text}\n`).length < CHUNK_LENGTH) continue;
      options.onProgress(`Loading ${table}, ${rows.toLocaleString("en-US")} rows so far`);
      yield chunk;
      chunk = "";
    }
    yield chunk;
  }

  for (;;) {
    const line = await nextLine();
    const section = parseLine(sectionSchema, line);
    if (!section) throw new SetupError(`The backup is damaged at line ${line.number}.`);
    if ("table" in section) {
      await pipeline(rowsOf(section.table), client.query(copyFrom(`COPY ${copyTarget(section)} FROM STDIN`)));
      unloaded.delete(section.table);
      continue;
    }

    if (unloaded.size > 0) throw new SetupError(`The backup lacks ${[...unloaded].join(", ")}.`);
    // Reading on to the very end is what has gzip compare its checksum.
    if (!(await lines.next()).done)
      throw new SetupError(`The backup goes on after its end, at line ${line.number}.`);
    for (const [name, value] of Object.entries(section.sequences)) {
      await client.query("SELECT setval(quote_ident($1), $2)", [name, value]);
    }
    return rows;
  }
}

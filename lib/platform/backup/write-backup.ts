import { createWriteStream, rmSync } from "node:fs";
import { rename, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import manifest from "@/package.json";
import { now } from "../clock";
import { readAppliedMigrations } from "../postgres/migrate";
import { settings } from "../settings";
import { SetupError } from "../setup-error";
import { inSnapshot } from "../snapshot";
import { BACKUP_FORMAT, END_OF_ROWS, type Heading, secretCheckOf, type Section } from "./backup-file";
import { copyTarget, listTables, readSequences } from "./catalogue";

/** The server may be paying on the same cores, so speed counts for more than size. */
const GZIP_LEVEL = 3;

interface Options {
  includeSecret: boolean;
  onProgress(step: string): void;
}

const lineOf = (fields: Heading | Section) => `${JSON.stringify(fields)}\n`;

/** Copies one snapshot, so the server can go on. The file appears only once it is whole. Gives its size. */
export async function writeBackup(path: string, options: Options): Promise<number> {
  const draft = `${path}.${process.pid}.part`;
  const discardDraft = () => rmSync(draft, { force: true });
  process.once("exit", discardDraft);
  try {
    await inSnapshot(({ client }) =>
      pipeline(
        contents(client, options),
        createGzip({ level: GZIP_LEVEL }),
        createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true }),
      ),
    );
    await rename(draft, path);
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall ? new SetupError(`Cannot write ${path}: ${message}`) : error;
  }
  return (await stat(path)).size;
}

async function* contents(client: pg.ClientBase, options: Options): AsyncGenerator<string | Buffer> {
  const { secret } = settings();
  const migrations = await readAppliedMigrations(client);
  if (migrations.length === 0) throw new SetupError("This database has no Outlay tables to back up.");
  await client.query("SET LOCAL DateStyle = ISO; SET LOCAL statement_timeout = 0");
  yield lineOf({
    outlayBackup: BACKUP_FORMAT,
    release: manifest.version,
    createdAt: now().toISOString(),
    migrations,
    secret: options.includeSecret ? secret : null,
    secretCheck: secretCheckOf(secret),
  });

  for (const table of await listTables(client)) {
    options.onProgress(`Copying ${table.table}`);
    yield lineOf(table);
    yield* client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
    yield `${END_OF_ROWS}\n`;
  }
  yield lineOf({ end: true, sequences: await readSequences(client) });
}

import { join } from "node:path";
import { keepSecret, prepareDataFolder } from "@/lib/platform/data-folder";
import { closeDatabase } from "@/lib/platform/database";
import { findEmbeddedPostgres, startEmbeddedPostgres } from "@/lib/platform/postgres/embedded";
import { migrate } from "@/lib/platform/postgres/migrate";
import { pauseBeforeRetry, tryLock } from "@/lib/platform/process-lock.mjs";
import { type GivenSettings, settings } from "@/lib/platform/settings";
import { SetupError } from "@/lib/platform/setup-error";
import { closeSignals } from "@/lib/platform/signals";
import { waitAtMost } from "./wait-at-most";

/** A server that is just stopping frees the folder within moments; a command may need a while. */
const WAIT_FOR_SERVER_MS = 3000;
const WAIT_FOR_COMMAND_MS = 60_000;
const CLOSE_TIMEOUT_MS = 5000;

/** A backup and a restore take the schema as they find it, and a restore must have the database to itself. */
export type Purpose = "server" | "command" | "backup" | "restore";
export type OpenDatabase = { appliedMigrations: string[]; close(): Promise<void> };

/** Makes the database reachable and current, and completes the environment that `settings()` reads. */
export async function openDatabase(given: GivenSettings, purpose: Purpose): Promise<OpenDatabase> {
  const embedded = given.databaseUrl ? undefined : await openEmbedded(given.dataDir, purpose);
  const close = async () => {
    await waitAtMost(CLOSE_TIMEOUT_MS, "A query", Promise.allSettled([closeSignals(), closeDatabase()]));
    await embedded?.stop();
  };

  try {
    if (embedded) process.env.DATABASE_URL = embedded.url;
    process.env.OUTLAY_SECRET = given.secret ?? keepSecret(given.dataDir, "secret");
    if (purpose === "backup" || purpose === "restore") return { appliedMigrations: [], close };
    const { directDatabaseUrl, databaseUrl } = settings();
    return { appliedMigrations: await migrate(directDatabaseUrl ?? databaseUrl), close };
  } catch (error) {
    await embedded?.stop();
    throw error;
  }
}

/** Whoever holds the data folder's lock runs its PostgreSQL. A command joins a server that holds it. */
async function openEmbedded(dataDir: string, purpose: Purpose) {
  prepareDataFolder(dataDir);
  const mayJoin = purpose === "command" || purpose === "backup";
  const began = performance.now();
  for (;;) {
    const lock = tryLock(join(dataDir, "lock"), purpose);
    if ("release" in lock) {
      const postgres = await startEmbeddedPostgres(dataDir);
      return { url: postgres.url, stop: () => postgres.stop().finally(lock.release) };
    }

    const heldByServer = lock.holder.purpose === "server";
    const url = heldByServer && mayJoin ? findEmbeddedPostgres(dataDir) : undefined;
    if (url) return { url, stop: () => Promise.resolve() };

    const patienceMs = heldByServer && !mayJoin ? WAIT_FOR_SERVER_MS : WAIT_FOR_COMMAND_MS;
    if (performance.now() - began > patienceMs) {
      throw new SetupError(
        `Another Outlay (process ${lock.holder.pid}) is using the data folder ${dataDir}. ` +
          "Stop it, or set OUTLAY_DATA_DIR to another folder. Several processes can share a DATABASE_URL.",
      );
    }
    await pauseBeforeRetry();
  }
}

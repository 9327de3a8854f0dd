import { existsSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "@/lib/platform/setup-error";
import type { OpenDatabase, Purpose } from "@/lib/server/open-database";
import { readSettings } from "./read-settings";

const EXIT_INTERRUPTED = 130;

/**
 * Runs a command's work with `db()`, `pool()` and `settings()` ready. With the embedded database it joins the
 * running server's, or starts it for as long as the work takes.
 */
export async function withDatabase<Result>(
  work: (database: OpenDatabase) => Promise<Result>,
  purpose: Purpose = "command",
): Promise<Result> {
  // Loaded here so that --help and commands that need no database stay quick.
  const { openDatabase } = await import("@/lib/server/open-database");
  const opening = openDatabase(readSettings(), purpose);
  const interrupt = () => {
    void opening.then((database) => database.close()).finally(() => process.exit(EXIT_INTERRUPTED));
  };
  process.once("SIGINT", interrupt).once("SIGTERM", interrupt);

  const database = await opening;
  try {
    return await work(database);
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
    await database.close();
  }
}

/** For a command that, run in the wrong folder, would otherwise make an empty database and report on that. */
export function withExistingDatabase<Result>(
  work: () => Promise<Result>,
  purpose?: Purpose,
): Promise<Result> {
  const { databaseUrl, dataDir } = readSettings();
  if (!databaseUrl && !existsSync(join(dataDir, "postgres"))) {
    throw new SetupError(
      `There is no Outlay database in ${dataDir}. Run this where Outlay runs, or set OUTLAY_DATA_DIR or DATABASE_URL.`,
    );
  }
  return withDatabase(work, purpose);
}

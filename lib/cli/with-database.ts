import type { OpenDatabase } from "@/lib/server/open-database";
import { readSettings } from "./read-settings";

const EXIT_INTERRUPTED = 130;

/**
 * Runs a command's work with `db()`, `pool()` and `settings()` ready. With the embedded database it joins the
 * running server's, or starts it for as long as the work takes.
 */
export async function withDatabase<Result>(
  work: (database: OpenDatabase) => Promise<Result>,
): Promise<Result> {
  // Loaded here so that --help and commands that need no database stay quick.
  const { openDatabase } = await import("@/lib/server/open-database");
  const opening = openDatabase(readSettings(), "command");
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

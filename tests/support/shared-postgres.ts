import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startEmbeddedPostgres } from "@/lib/platform/postgres/embedded";
import { migrate } from "@/lib/platform/postgres/migrate";

/** Starts the run's PostgreSQL with a migrated template database, and returns the function that removes it. */
export async function startSharedPostgres() {
  const dataDir = mkdtempSync(join(tmpdir(), "outlay-test-"));
  const postgres = await startEmbeddedPostgres(dataDir, { max_connections: "400" });
  const remove = async () => {
    await postgres.stop();
    rmSync(dataDir, { recursive: true });
  };
  await migrate(postgres.url).catch(async (error) => {
    await remove();
    throw error;
  });
  process.env.OUTLAY_TEST_TEMPLATE_URL = postgres.url;
  return remove;
}

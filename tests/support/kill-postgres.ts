import { query } from "./database";

/** Sends SIGKILL to every process of a PostgreSQL that the test started, so that none can tidy up. */
export async function killPostgres(postmasterPid: number, url: string) {
  const children = await query(url, "SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()");
  process.kill(postmasterPid, "SIGKILL");
  for (const { pid } of children) {
    try {
      process.kill(pid, "SIGKILL");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
  }
}

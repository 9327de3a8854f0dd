import { randomBytes } from "node:crypto";
import { chownSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { accountFor } from "@/lib/platform/postgres/account";
import { freeLoopbackPort } from "@/lib/platform/postgres/embedded";
import { launch, onCleanup, query, temporaryFolder } from "../support";
import { killPostgres } from "../support/kill-postgres";

const SYNC_WAIT = { timeout: 60_000 };
const USER = "outlay";
const PASSWORD = randomBytes(16).toString("hex");
/** Fewer than the replicas open, so that each server connection passes between clients. */
export const POOL_SIZE = 8;

const usr = join(String(process.env.OUTLAY_TEST_PACKAGES), "usr");
const postgresBin = join(usr, "lib/postgresql", String(readdirSync(join(usr, "lib/postgresql"))[0]), "bin");
const libraries = readdirSync(join(usr, "lib"))
  .filter((name) => name.includes("-linux-"))
  .map((name) => join(usr, "lib", name));

const urlAt = (port: number, database = "postgres") =>
  `postgresql://${USER}:${PASSWORD}@127.0.0.1:${port}/${database}`;

/** A folder, and a way to run programs in it. Neither PostgreSQL nor PgBouncer runs as root. */
function createHome() {
  const cwd = temporaryFolder();
  const account = accountFor(cwd);
  if (account) chownSync(cwd, account.uid, account.gid);
  const env = { LC_ALL: "C", HOME: cwd, LD_LIBRARY_PATH: libraries.join(":") };
  const start = (program: string, args: string[]) => launch(program, args, { ...account, cwd, env });
  return {
    start,
    write: (name: string, text: string) => writeFileSync(join(cwd, name), text),
    async runPostgresTool(name: string, args: string[]) {
      const { code, output } = await start(join(postgresBin, name), ["--pgdata=data", ...args]).exited;
      expect(code, output).toBe(0);
    },
  };
}

async function startPostgres(home: ReturnType<typeof createHome>) {
  const port = await freeLoopbackPort();
  const server = home.start(join(postgresBin, "postgres"), [
    ...["-D", "data", `--port=${port}`, "--listen_addresses=127.0.0.1", "--unix_socket_directories="],
    // Outlay sets its sessions to UTC, and that must follow them from one server connection to the next.
    "--timezone=Asia/Kathmandu",
  ]);
  onCleanup(() => server.signal("SIGQUIT"));
  await server.waitForOutput(/ready to accept (read-only )?connections/);
  const url = urlAt(port);
  return { url, kill: () => killPostgres(Number(server.child.pid), url) };
}

/** A primary that acknowledges no commit before its standby has it on disk. */
export async function startPrimaryAndStandby() {
  const [primaryHome, standbyHome] = [createHome(), createHome()];
  primaryHome.write("password", PASSWORD);
  await primaryHome.runPostgresTool("initdb", [
    `--username=${USER}`,
    "--pwfile=password",
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    "--locale=C.UTF-8",
  ]);
  const primary = await startPostgres(primaryHome);
  await standbyHome.runPostgresTool("pg_basebackup", [
    `--dbname=${primary.url}`,
    "--write-recovery-conf",
    "--checkpoint=fast",
  ]);
  const standby = await startPostgres(standbyHome);

  await query(primary.url, "ALTER SYSTEM SET synchronous_standby_names = '*'");
  await query(primary.url, "SELECT pg_reload_conf()");
  const standbys = () => query(primary.url, "SELECT sync_state FROM pg_stat_replication");
  await vi.waitFor(async () => expect(await standbys()).toEqual([{ sync_state: "sync" }]), SYNC_WAIT);
  return { primary, standby };
}

export async function startPgBouncer(databaseUrl: string) {
  const home = createHome();
  const port = await freeLoopbackPort();
  home.write("users.txt", `"${USER}" "${PASSWORD}"\n`);
  home.write(
    "pgbouncer.ini",
    [
      "[databases]",
      `postgres = host=127.0.0.1 port=${new URL(databaseUrl).port}`,
      "[pgbouncer]",
      "listen_addr = 127.0.0.1",
      `listen_port = ${port}`,
      "unix_socket_dir =",
      "auth_type = scram-sha-256",
      "auth_file = users.txt",
      `stats_users = ${USER}`,
      "pool_mode = transaction",
      `default_pool_size = ${POOL_SIZE}`,
      "server_round_robin = 1",
      "server_login_retry = 1",
    ].join("\n"),
  );
  await home.start(join(usr, "sbin/pgbouncer"), ["pgbouncer.ini"]).waitForOutput(/process up/);
  return { url: urlAt(port), show: (what: string) => query(urlAt(port, "pgbouncer"), `SHOW ${what}`) };
}

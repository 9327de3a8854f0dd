import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { keepSecret } from "../data-folder";
import { log } from "../log";
import { SetupError } from "../setup-error";
import { accountFor } from "./account";
import { locateBinaries } from "./binaries";
import { type Cluster, CLUSTER_USER, createCluster } from "./create-cluster";
import { type Postmaster, runningPostmaster, startPostmaster, stopPostmaster } from "./postmaster";

const DATABASE_NAME = "outlay";
const PASSWORD_FILE = "postgres-password";
const START_ATTEMPTS = 5;
const RETRY_MS = 500;

export type EmbeddedPostgres = { url: string; stop(): Promise<void> };

/** Runs the data folder's PostgreSQL, creating it the first time. The caller must hold the folder's lock. */
export async function startEmbeddedPostgres(
  dataDir: string,
  parameters: Record<string, string> = {},
): Promise<EmbeddedPostgres> {
  const cluster = await prepareCluster(dataDir);
  const { port, postmaster } = await startOnFreePort(cluster, parameters);
  const stopping = new AbortController();
  const supervised = restartOnExit(
    postmaster,
    () => startPostmaster(cluster, port, parameters),
    stopping.signal,
  );
  const stop = async () => {
    stopping.abort();
    await supervised;
    await stopPostmaster(cluster.dir);
  };

  try {
    await createDatabase(connectionUrl(cluster.password, port, "postgres"));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url: connectionUrl(cluster.password, port, DATABASE_NAME), stop };
}

/** The URL of the PostgreSQL that another process runs from this data folder, once it is ready. */
export function findEmbeddedPostgres(dataDir: string): string | undefined {
  const running = runningPostmaster(join(dataDir, "postgres"));
  if (!running?.ready) return undefined;
  return connectionUrl(keepSecret(dataDir, PASSWORD_FILE), running.port, DATABASE_NAME);
}

async function prepareCluster(dataDir: string): Promise<Cluster> {
  const dir = join(dataDir, "postgres");
  const exists = existsSync(dir);
  if (exists && !existsSync(join(dataDir, PASSWORD_FILE))) {
    throw new SetupError(`${join(dataDir, PASSWORD_FILE)} is missing. Restore it from a copy of the folder.`);
  }
  const account = accountFor(dir);
  const binDir = await locateBinaries(account);
  const cluster = { dir, account, binDir, password: keepSecret(dataDir, PASSWORD_FILE) };
  if (!exists) await createCluster(cluster);
  return cluster;
}

/** Tries again because the port can be taken in between, and a crashed server's backends take a moment to end. */
async function startOnFreePort(cluster: Cluster, parameters: Record<string, string>) {
  for (let attempt = 1; ; attempt++) {
    const port = await freeLoopbackPort();
    try {
      return { port, postmaster: await startPostmaster(cluster, port, parameters) };
    } catch (error) {
      if (attempt === START_ATTEMPTS) throw error;
      await sleep(RETRY_MS);
    }
  }
}

async function restartOnExit(first: Postmaster, start: () => Promise<Postmaster>, stopping: AbortSignal) {
  const stopped = once(stopping, "abort");
  let exited = first.exited;
  for (;;) {
    await Promise.race([exited, stopped]);
    if (stopping.aborted) return;
    log.error("The embedded database stopped; starting it again");
    try {
      ({ exited } = await start());
      log.info("The embedded database is back");
    } catch (err) {
      log.error({ err }, "The embedded database did not start");
      exited = sleep(RETRY_MS);
    }
  }
}

async function createDatabase(maintenanceUrl: string): Promise<void> {
  const client = new pg.Client(maintenanceUrl);
  await client.connect();
  try {
    const found = await client.query("SELECT FROM pg_database WHERE datname = $1", [DATABASE_NAME]);
    if (found.rowCount === 0) await client.query(`CREATE DATABASE ${DATABASE_NAME}`);
  } finally {
    await client.end();
  }
}

export async function freeLoopbackPort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

function connectionUrl(password: string, port: number, database: string): string {
  // The explicit mode keeps a PGSSLMODE that is meant for other servers from applying here.
  return `postgresql://${CLUSTER_USER}:${password}@127.0.0.1:${port}/${database}?sslmode=disable`;
}

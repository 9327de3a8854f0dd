import { spawn } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeProcess } from "../process-lock.mjs";
import { SetupError } from "../setup-error";
import { pathForChild } from "./account";
import { type Cluster, CLUSTER_ENVIRONMENT } from "./create-cluster";

const POLL_MS = 20;
const STOP_TIMEOUT_MS = 30_000;
const LOG_BYTES_MAX = 10_000_000;
const LOG_LINES_SHOWN = 8;

export type Postmaster = { pid: number; exited: Promise<unknown> };

/** Starts PostgreSQL's main process and resolves once it accepts connections. */
export async function startPostmaster(
  cluster: Cluster,
  port: number,
  parameters: Record<string, string>,
): Promise<Postmaster> {
  await clearPreviousRun(cluster.dir);
  const configuration = Object.entries({
    port: String(port),
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "",
    cluster_name: clusterName(cluster.dir),
    log_checkpoints: "off",
    // Outlay's queries are short, so compiling them costs more than it saves.
    jit: "off",
    ...parameters,
  }).flatMap(([name, value]) => ["-c", `${name}=${value}`]);

  const logPath = `${cluster.dir}.log`;
  const logFile = openLog(logPath);
  const child = spawn(
    join(cluster.binDir, "postgres"),
    ["-D", pathForChild(cluster.dir, cluster.account), ...configuration],
    {
      ...cluster.account,
      cwd: cluster.dir,
      env: CLUSTER_ENVIRONMENT,
      stdio: ["ignore", logFile, logFile],
      // In a group of its own, Ctrl-C does not reach it while requests are still draining.
      detached: true,
    },
  );
  closeSync(logFile);

  let failure: string | undefined;
  const exited = new Promise((resolve) => {
    child.once("error", (error) => resolve((failure = error.message)));
    child.once("exit", () => resolve((failure = "")));
  });
  // Crash recovery takes as long as it takes, so only the process's end stops the wait.
  while (failure === undefined) {
    const running = runningPostmaster(cluster.dir);
    if (running?.ready) return { pid: running.pid, exited };
    await sleep(POLL_MS);
  }
  const lastLines = readFileSync(logPath, "utf8").trim().split("\n").slice(-LOG_LINES_SHOWN).join("\n");
  throw new SetupError(`The embedded database did not start. From ${logPath}:\n${failure || lastLines}`);
}

/** What postmaster.pid says, provided that the process which it names really serves this folder. */
export function runningPostmaster(dir: string): { pid: number; port: number; ready: boolean } | undefined {
  let lines: string[];
  try {
    lines = readFileSync(join(dir, "postmaster.pid"), "utf8").split("\n");
  } catch {
    return undefined;
  }
  const pid = Number(lines[0]);
  if (!describeProcess(pid)?.command.includes(`cluster_name=${clusterName(dir)} `)) return undefined;
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === "ready" };
}

/** A fast shutdown, which rolls back open transactions and writes a checkpoint. */
export async function stopPostmaster(dir: string): Promise<void> {
  const running = runningPostmaster(dir);
  if (!running) return;
  const deadline = performance.now() + STOP_TIMEOUT_MS;
  process.kill(running.pid, "SIGINT");
  while (describeProcess(running.pid)) {
    if (performance.now() > deadline) {
      throw new SetupError(`The embedded database (process ${running.pid}) does not stop. See ${dir}.log.`);
    }
    await sleep(POLL_MS);
  }
}

/**
 * After a crash there may be an orphan, or a pid file that names some unrelated process. Removing the file is
 * safe: PostgreSQL still refuses to start while an old backend holds this folder's shared memory.
 */
async function clearPreviousRun(dir: string): Promise<void> {
  await stopPostmaster(dir);
  rmSync(join(dir, "postmaster.pid"), { force: true });
}

/** Follows the folder when it is moved, and differs for a copy, whose pid file names the original's server. */
function clusterName(dir: string): string {
  const { dev, ino } = statSync(dir, { bigint: true });
  return `outlay-${dev}-${ino}`;
}

function openLog(path: string): number {
  if (existsSync(path) && statSync(path).size > LOG_BYTES_MAX) renameSync(path, `${path}.old`);
  return openSync(path, "a", 0o600);
}

import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { run, type TaskList } from "graphile-worker";
import { jobLogger } from "./job-logger";
import { log } from "./log";

const JOB_CONCURRENCY = 4;
const WORKER_RESTART_MS = 1000;

/** Periodic work. Every process runs every sweep, so `run` must be safe beside itself on another process. */
export type Sweep = {
  name: string;
  everyMs: number;
  run(): Promise<unknown> | void;
  /** For a sweep whose work outlives `run`: winds that work down when the process stops. */
  stop?(): Promise<void>;
};

/** Runs once before the first request is served. The lines that it returns are printed under the address. */
export type StartupStep = { name: string; run(): Promise<string[] | void> };

export type Background = { startupSteps: StartupStep[]; sweeps: Sweep[] };

export async function runSweep(sweep: Sweep): Promise<void> {
  try {
    await sweep.run();
  } catch (err) {
    log.error({ err, sweep: sweep.name }, "A sweep failed and will run again");
  }
}

/** The pause starts when a run ends, so runs never overlap. Resolves once stopped and idle. */
export async function repeatSweep(sweep: Sweep, stopping: AbortSignal): Promise<void> {
  while (await pause(sweep.everyMs, stopping)) await runSweep(sweep);
  await sweep.stop?.();
}

/** Works the job queue until `stopping`. The worker gives up in a long outage, so it is started again. */
export async function workJobs(
  taskList: TaskList,
  databaseUrl: string,
  stopping: AbortSignal,
): Promise<void> {
  if (Object.keys(taskList).length === 0) return;
  const stopped = once(stopping, "abort");
  do {
    try {
      const runner = await run({
        connectionString: databaseUrl,
        concurrency: JOB_CONCURRENCY,
        maxPoolSize: JOB_CONCURRENCY,
        taskList,
        parsedCronItems: [],
        noHandleSignals: true,
        logger: jobLogger,
      });
      await Promise.race([runner.promise, stopped]);
      if (stopping.aborted) await runner.stop();
    } catch (err) {
      log.error({ err }, "The job worker stopped");
    }
  } while (await pause(WORKER_RESTART_MS, stopping));
}

/** False if the wait was cut short. */
function pause(durationMs: number, signal: AbortSignal): Promise<boolean> {
  return sleep(durationMs, true, { signal }).catch(() => false);
}

import { EventEmitter, once } from "node:events";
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
      const events = new EventEmitter();
      const neverStarted = whenFirstFetchFails(events);
      const runner = await run({
        events,
        connectionString: databaseUrl,
        concurrency: JOB_CONCURRENCY,
        maxPoolSize: JOB_CONCURRENCY,
        taskList,
        parsedCronItems: [],
        noHandleSignals: true,
        logger: jobLogger,
      });
      const ended = runner.promise.then(() => true);
      if ((await Promise.race([ended, stopped, neverStarted])) !== true) await runner.stop();
    } catch (err) {
      log.error({ err }, "The job worker stopped");
    }
  } while (await pause(WORKER_RESTART_MS, stopping));
}

/** The worker looks its tasks up once, and if that fails it keeps the failure and never takes a job. */
function whenFirstFetchFails(events: EventEmitter): Promise<void> {
  return new Promise((resolve) => {
    const fail = ({ error }: { error: unknown }) => {
      log.warn({ err: error }, "The job worker could not start, and will try again");
      resolve();
    };
    events.once("worker:getJob:error", fail);
    for (const success of ["worker:getJob:empty", "job:start"]) {
      events.once(success, () => events.off("worker:getJob:error", fail));
    }
  });
}

/** False if the wait was cut short. */
function pause(durationMs: number, signal: AbortSignal): Promise<boolean> {
  return sleep(durationMs, true, { signal }).catch(() => false);
}

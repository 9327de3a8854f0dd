import { once } from "node:events";
import { routeFiles } from "outlay:route-files";
import * as jobs from "@/lib/features/jobs";
import { type Background, repeatSweep, runSweep, workJobs } from "@/lib/platform/background";
import { log } from "@/lib/platform/log";
import { type GivenSettings, settings } from "@/lib/platform/settings";
import { beginShutdown, shutdownSignal } from "@/lib/platform/shutdown";
import { createDispatcher } from "./dispatch";
import { listen, type Listener } from "./listen";
import { openDatabase } from "./open-database";
import { createPages } from "./pages";
import { waitAtMost } from "./wait-at-most";

const BACKGROUND_STOP_TIMEOUT_MS = 20_000;

type Options = {
  /** Next compiles and serves every route, with hot reload. */
  dev: boolean;
  /** A command's own start-up steps, which run first, and its own sweeps. */
  extra?: Background | undefined;
  onReady(startupLines: string[]): void;
};

/** Starts everything, serves until shutdown begins, then stops everything in the reverse order. */
export async function runServer(given: GivenSettings, options: Options): Promise<void> {
  const listener = await listen(given.host, given.port);
  // With PORT=0 the system chose one, and links must name it.
  process.env.PORT = String(listener.port);

  const database = await openDatabase(given, "server");
  try {
    const applied = database.appliedMigrations;
    if (applied.length > 0) log.debug({ migrations: applied }, "Applied migrations");
    await serveUntilShutdown(listener, options);
  } finally {
    beginShutdown();
    await database.close();
  }
}

async function serveUntilShutdown(listener: Listener, { dev, extra, onReady }: Options): Promise<void> {
  const startupSteps = [...(extra?.startupSteps ?? []), ...jobs.startupSteps];
  const sweeps = [...jobs.sweeps, ...(extra?.sweeps ?? [])];
  const startupLines: string[] = [];
  for (const step of startupSteps) startupLines.push(...((await step.run()) ?? []));
  // Whatever fell due while Outlay was down is dealt with before the first request sees it.
  for (const sweep of sweeps) await runSweep(sweep);

  const stopping = shutdownSignal();
  if (stopping.aborted) return listener.drain();
  const { directDatabaseUrl, databaseUrl } = settings();
  const background = Promise.all([
    workJobs(jobs.tasks, directDatabaseUrl ?? databaseUrl, stopping),
    ...sweeps.map((sweep) => repeatSweep(sweep, stopping)),
  ]);
  const pages = createPages({ dev });
  listener.serve(createDispatcher(dev ? undefined : routeFiles, pages));
  onReady(startupLines);

  await once(stopping, "abort");
  // In development, the hot-reload socket would hold the drain open.
  if (dev) return pages.close();
  await Promise.all([
    listener.drain(),
    waitAtMost(BACKGROUND_STOP_TIMEOUT_MS, "Background work", background),
  ]);
  await pages.close();
}

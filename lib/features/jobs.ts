import type { TaskList } from "graphile-worker";
import type { StartupStep, Sweep } from "@/lib/platform/background";

/** Queued work, by the name given to `graphile_worker.add_job`. */
export const tasks: TaskList = {};

export const sweeps: Sweep[] = [];

/** Run in order, after the migrations. A step that throws stops the start. */
export const startupSteps: StartupStep[] = [];

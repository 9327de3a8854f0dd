import { OutlayError } from "@/lib/contracts/errors";
import { DAY_MS } from "@/lib/domain/durations";
import type { Background } from "@/lib/platform/background";
import { replaceClock } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { shutdownSignal } from "@/lib/platform/shutdown";
import { expireDecisions } from "../decisions/expire-decisions";
import { type Appointment } from "./agenda";
import { assembleAgents, assemblePeople } from "./assemble-cast";
import { scheduleIncidents } from "./incidents";
import { scheduleListings } from "./listings";
import { scheduleLiveTraffic, scheduleRoutines, scheduleWaitingRequests } from "./routines";
import { Stage } from "./stage";

const HISTORY_MS = 30 * DAY_MS;

/** Lives through the past month before the first request is served, and then keeps the traffic going. */
export function demoBackground(password: string): Background {
  let stage: Stage | undefined;
  return {
    startupSteps: [
      { name: "demo history", run: async () => void (stage = await liveThroughHistory(password)) },
    ],
    sweeps: [
      {
        name: "demo traffic",
        everyMs: 500,
        async run() {
          for (let due; (due = stage?.agenda.takeDue(Date.now()));) await keep(due);
        },
      },
    ],
  };
}

/** A later run takes up where the last one stopped. */
async function liveThroughHistory(password: string): Promise<Stage> {
  const endMs = Date.now();
  const fromMs = Math.max(endMs - HISTORY_MS, await latestActivityMs());
  let clockMs = fromMs;
  replaceClock(() => clockMs);
  try {
    const stage = new Stage(await assemblePeople(password), endMs);
    await assembleAgents(stage.people.admin);
    scheduleRoutines(stage);
    scheduleIncidents(stage, fromMs, endMs);
    scheduleListings(stage, fromMs, endMs);
    stage.agenda.at(endMs - DAY_MS / 12, expireDecisions);
    scheduleWaitingRequests(stage, endMs);

    for (let due; !shutdownSignal().aborted && (due = stage.agenda.takeDue(endMs));) {
      clockMs = Math.max(clockMs, due.atMs);
      await keep(due);
    }
    clockMs = endMs;
    scheduleLiveTraffic(stage);
    return stage;
  } finally {
    replaceClock(() => Date.now());
  }
}

async function latestActivityMs(): Promise<number> {
  const latest = await db().decision.findFirst({ orderBy: { id: "desc" }, select: { createdAt: true } });
  return latest?.createdAt.getTime() ?? 0;
}

/** A visitor may revoke an agent or answer a request first. The refusal is then the right answer. */
async function keep(appointment: Appointment): Promise<void> {
  try {
    await appointment.run();
  } catch (error) {
    if (!(error instanceof OutlayError) || error.code === "unavailable") throw error;
  }
}

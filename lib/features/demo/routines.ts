// What happens every day, in the past month and while the demo runs.
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "@/lib/domain/durations";
import { toNanos } from "@/lib/domain/money";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { firstIdAt } from "@/lib/platform/ids";
import { topUpAgent } from "../agents/fund-agent";
import { getAgent } from "../agents/read-agents";
import { acknowledgeAlerts } from "../alerts/acknowledge-alerts";
import { AGENTS, LIVE_PURCHASES, REQUESTS, type Routine, ROUTINES } from "./cast";
import { between, happens, oneOf, wholeBetween } from "./chance";
import type { Stage } from "./stage";

const TOP_UP_BELOW_PERCENT = 18n;
const OPEN_ALERTS_FOR_MS = 1.5 * DAY_MS;
const WAITING_REQUESTS = 4;

export function scheduleRoutines(stage: Stage): void {
  for (const routine of ROUTINES) scheduleRuns(stage, routine);
  stage.agenda.repeat(
    () => 6 * HOUR_MS,
    () => topUpLowBalances(stage),
  );
  stage.agenda.repeat(
    () => 12 * HOUR_MS,
    () =>
      acknowledgeAlerts(stage.people.reviewer, {
        through: firstIdAt("alt", new Date(now().getTime() - OPEN_ALERTS_FOR_MS)),
      }),
  );
}

export function scheduleLiveTraffic(stage: Stage): void {
  stage.agenda.repeat(
    () => between([2 * SECOND_MS, 7 * SECOND_MS]),
    () => stage.buy(...oneOf(LIVE_PURCHASES)),
  );
  stage.agenda.repeat(
    () => MINUTE_MS,
    () => askForReview(stage),
  );
}

/** Adds one request, unless enough are waiting. */
async function askForReview(stage: Stage): Promise<void> {
  const waiting = await db().decision.findMany({ where: { status: "queued" }, select: { purpose: true } });
  const unasked = REQUESTS.filter(([, { purpose }]) => !waiting.some((other) => other.purpose === purpose));
  if (REQUESTS.length - unasked.length >= WAITING_REQUESTS) return;
  // Late in a busy week, or once its agent is revoked, a request is rejected. The next one takes its place.
  for (const request of unasked) if ((await stage.ask(...request)).status === "queued") return;
}

export function scheduleWaitingRequests(stage: Stage, byMs: number): void {
  for (let count = WAITING_REQUESTS; count > 0; count--) {
    stage.agenda.at(byMs - count ** 2 * 7 * MINUTE_MS, () => askForReview(stage));
  }
}

function scheduleRuns(
  stage: Stage,
  { agent, run: name, runsPerDay, paymentsPerRun, purchases }: Routine,
): void {
  let number = wholeBetween([100, 4000]);
  // A chance comes twice as often as a run is wanted, and the time of day decides whether it is taken.
  const pauseMs = () => (DAY_MS / runsPerDay / 2) * between([0.5, 1.8]);
  stage.agenda.repeat(pauseMs, async () => {
    if (!happens(busyness(now()))) return;
    const run = { name, number: (number += wholeBetween([1, 4])) };
    for (let left = wholeBetween(paymentsPerRun) - 1; left > 0; left--) {
      stage.agenda.after(between([5 * SECOND_MS, 4 * MINUTE_MS]), () =>
        stage.buy(agent, oneOf(purchases), run),
      );
    }
    await stage.buy(agent, oneOf(purchases), run);
  });
}

function busyness(time: Date): number {
  const isWeekend = time.getDay() === 0 || time.getDay() === 6;
  const isWorkHour = time.getHours() >= 8 && time.getHours() < 20;
  return (isWorkHour ? 0.9 : 0.3) * (isWeekend ? 0.4 : 1);
}

async function topUpLowBalances({ people }: Stage): Promise<void> {
  for (const { handle, balance: opening } of AGENTS) {
    if (!opening) continue;
    const amount = toNanos(opening);
    const { balance, status } = await getAgent(handle);
    if (status === "revoked" || toNanos(balance ?? 0) * 100n >= amount * TOP_UP_BELOW_PERCENT) continue;
    await topUpAgent({ by: people.admin, handle }, { amount, fromEarnings: false });
  }
}

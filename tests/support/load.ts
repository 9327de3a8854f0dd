import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Decision } from "@outlay/sdk";
import { expect } from "vitest";
import { onCleanup } from "./cleanup";
import { times } from "./expectations";
import type { Outlay } from "./outlay";
import { adminSdk, agentSdk } from "./sdk";
import { expectVerified } from "./verify";
import { addWebhook, verify } from "./webhooks";

const CLIENTS = 16;
const MAX_STEPS = 40_000;
const STEPS_PER_ROUND = 8;
/** Each round has a run of its own, and five payments of a dollar race for this many. */
const RUN_LIMIT = 3;
const BALANCE = 1_000_000;
const POLL_MS = 10;
/** Enough for the SDK to sit out a restart on a busy machine. */
const OUTAGE_RETRIES = 60;
/** A delivery that a process leased and never reported on is free again after this long. */
const PAST_LEASE_MS = 31_000;

/** Every payment's purpose starts with this. */
export const LOAD_PURPOSE = "Load step";

type Options = { baseUrl?: string; retries?: "default" | "through an outage" };

/** Clients that pay, hold, settle and approve through the SDK until `expectNothingLost` stops them. */
export async function startLoad(outlay: Outlay, { baseUrl = outlay.url, retries }: Options = {}) {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  onCleanup(() => stopping.abort());
  let failedAttempts = 0;
  const options = {
    baseUrl,
    maxRetries: retries === "default" ? undefined : OUTAGE_RETRIES,
    async fetch(url, init) {
      let response: Response | undefined;
      try {
        return (response = await fetch(url, init));
      } finally {
        if (!response || response.status >= 500) failedAttempts++;
      }
    },
  };

  const webhook = await addWebhook(outlay, undefined, { events: ["decision.queued", "decision.resolved"] });
  const team = await outlay.createAgent({ team: true, balance: BALANCE });
  const join = async (mandate: object) =>
    agentSdk(outlay, (await outlay.createAgent({ parent: team.handle, mandate })).key, options);
  const [capped, buyer] = [await join({ perRunLimit: RUN_LIMIT }), await join({ requireApprovalAbove: 5 })];
  const seller = await outlay.createAgent();
  const admin = adminSdk(outlay, options);

  async function takeStep(step: number): Promise<Decision> {
    const call = { signal: stopping.signal };
    const payment = { amount: 1, to: "vendor.example", purpose: `${LOAD_PURPOSE} ${step}` };
    switch (step % STEPS_PER_ROUND) {
      case 0:
        return buyer.pay({ ...payment, to: `agent:${seller.handle}` }, call);
      case 1:
        return buyer.settle((await buyer.pay({ ...payment, amount: 4, hold: true }, call)).id, 2, call);
      case 2:
        return admin.decisions.approve((await buyer.pay({ ...payment, amount: 10 }, call)).id, {}, call);
      default:
        return capped.pay({ ...payment, runId: `round-${Math.floor(step / STEPS_PER_ROUND)}` }, call);
    }
  }

  const acknowledged: Decision[] = [];
  const failures: unknown[] = [];
  let nextStep = 0;
  let lastStep = MAX_STEPS;
  const finished = times(CLIENTS, async () => {
    while (nextStep < lastStep && failures.length === 0) {
      await takeStep(nextStep++).then(
        (decision) => acknowledged.push(decision),
        (error) => failures.push(error),
      );
    }
  });

  /** Resolves once every step begun so far is answered, and some more after them. */
  async function progress() {
    const begun = nextStep;
    const isEarlier = ({ purpose }: Decision) => Number(purpose.slice(LOAD_PURPOSE.length)) < begun;
    while (acknowledged.length < begun + 2 * CLIENTS || acknowledged.filter(isEarlier).length < begun) {
      if (failures.length > 0) throw failures[0];
      if (nextStep === MAX_STEPS) throw new Error("The load ran out before the test ended.");
      await sleep(POLL_MS);
    }
  }

  async function expectNothingLost() {
    await progress();
    const rounds = Math.ceil(nextStep / STEPS_PER_ROUND);
    lastStep = rounds * STEPS_PER_ROUND;
    await finished;
    expect(failures).toEqual([]);
    await expectStoredOnce(outlay, acknowledged);

    const approved = acknowledged.filter(({ status }) => status === "approved");
    const perRun = times(rounds, async (n) => approved.filter(({ runId }) => runId === `round-${n}`).length);
    expect(await perRun).toEqual(Array(rounds).fill(RUN_LIMIT));
    const spent = rounds * (1 + 2 + 10 + RUN_LIMIT);
    expect((await admin.agents.get(team.handle)).balance).toBe(`${BALANCE - spent}.00`);
    const { points } = (await outlay.admin.get(`/spend?agent=${team.handle}`)).body;
    expect(points.reduce((sum, point) => sum + Number(point.spent), 0)).toBe(spent);

    await outlay.advanceClock(PAST_LEASE_MS);
    await expectVerified(outlay);
    await expectReviewsAnnounced(webhook, acknowledged);
  }

  await progress();
  return { progress, expectNothingLost, failedAttempts: () => failedAttempts };
}

/** The database has these decisions as they were answered, and no other by the same agents. */
export async function expectStoredOnce(outlay: Outlay, acknowledged: Decision[]) {
  const lines = (decisions: Decision[]) =>
    decisions.map(({ purpose, id, status, state }) => `${purpose}: ${id} ${status} ${state}`).sort();
  const agents = [...new Set(acknowledged.map(({ agent }) => agent))];
  const stored = await outlay.sql("SELECT * FROM decisions WHERE agent = ANY($1)", [agents]);
  expect(lines(stored)).toEqual(lines(acknowledged));
}

async function expectReviewsAnnounced(
  { receiver, secret }: Awaited<ReturnType<typeof addWebhook>>,
  acknowledged: Decision[],
) {
  const expected = acknowledged
    .filter(({ reviews }) => reviews.length > 0)
    .flatMap(({ id }) => [`decision.queued ${id}`, `decision.resolved ${id}`]);
  expect(expected).not.toEqual([]);
  // An event may arrive twice, but always under the same id.
  const arrived = () => {
    const events = receiver.requests.map((request) => verify(secret, request) as Record<string, string>);
    return [...new Map(events.map(({ id, type, decisionId }) => [id, `${type} ${decisionId}`])).values()];
  };
  await expect.poll(() => arrived().sort(), { timeout: 90_000, interval: 250 }).toEqual(expected.sort());
}

import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { OutlayError } from "@/lib/contracts/errors";
import { createAgent } from "@/lib/features/agents/create-agent";
import { editAgentMandate } from "@/lib/features/agents/edit-mandate";
import { topUpAgent } from "@/lib/features/agents/fund-agent";
import { pauseAgent, resumeAgent } from "@/lib/features/agents/pause-agent";
import { getAgent, listAgents } from "@/lib/features/agents/read-agents";
import { revokeAgent } from "@/lib/features/agents/revoke-agent";
import { approveDecision } from "@/lib/features/approvals/approve-decision";
import { rejectDecision } from "@/lib/features/approvals/reject-decision";
import { releaseDecision, settleDecision } from "@/lib/features/decisions/close-hold";
import { expireDecisions } from "@/lib/features/decisions/expire-decisions";
import { refundDecision } from "@/lib/features/decisions/refund-decision";
import { identifyKey } from "@/lib/features/keys/identify-key";
import { pay } from "@/lib/features/payments/pay";
import { replaceClock } from "@/lib/platform/clock";
import { closeDatabase, pool } from "@/lib/platform/database";
import { createDatabase } from "../../support";
import { LIMITS, Model } from "./model";

const SEED = Number(process.env.OUTLAY_TEST_SEED ?? 20_270_310);
const RUNS = 12;
const ADMIN = { kind: "admin_key", id: "simulation", name: "Simulation", role: "admin" };
const MINUTE = 60_000;

/** Two branches under a team, an agent with its own balance, and one with none. */
const CAST = [
  {
    name: "team",
    team: true,
    balance: 6000,
    mandate: { timeZone: "Asia/Tokyo", dailyLimit: 2500, perRunLimit: 1800 },
  },
  { name: "left", parent: "team", mandate: { timeZone: "UTC", hourlyLimit: 900, requireApprovalAbove: 300 } },
  { name: "right", parent: "team", mandate: { timeZone: "UTC", weeklyLimit: 3000, perCallLimit: 550 } },
  { name: "leaf", parent: "right", mandate: { timeZone: "Asia/Tokyo", requireApprovalAbove: 200 } },
  {
    name: "funded",
    balance: 1500,
    mandate: { timeZone: "UTC", monthlyLimit: 2500, requireApprovalAbove: 400 },
  },
  { name: "plain", mandate: { timeZone: "UTC", dailyLimit: 1000, totalLimit: 4000 } },
];

const anyAgent = fc.nat(CAST.length - 1);
const spender = fc.integer({ min: 1, max: CAST.length - 1 });
const cents = fc.nat(12).map((step) => step * 50);
const which = fc.nat(1000);
const request = fc.record({
  agent: spender,
  amount: cents,
  to: fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom("openai", "stripe") },
    { weight: 1, arbitrary: spender },
  ),
  run: fc.constantFrom(null, "first", "second"),
  hold: fc.boolean(),
});
const edit = fc.oneof(
  fc
    .tuple(
      fc.constantFrom(...LIMITS, "perCallLimit", "requireApprovalAbove"),
      fc.option(cents.map((amount) => amount * 5)),
    )
    .map(([rule, amount]) => ({ [rule]: amount })),
  fc.record({ blockedCounterparties: fc.constantFrom(null, ["stripe"]) }),
);
const weighted = (weight, name, ...inputs) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...inputs) });
const step = fc.oneof(
  weighted(60, "pay", fc.array(request, { minLength: 1, maxLength: 4 })),
  weighted(24, "approve", which),
  weighted(6, "reject", which),
  weighted(24, "settle", which, cents),
  weighted(8, "release", which),
  weighted(12, "refund", which, cents),
  weighted(12, "edit", anyAgent, edit),
  weighted(6, "topUp", anyAgent, cents),
  weighted(
    18,
    "advance",
    fc.constantFrom(MINUTE, 25 * MINUTE, 70 * MINUTE, 600 * MINUTE, 1500 * MINUTE, 6000 * MINUTE),
  ),
  weighted(2, "pause", anyAgent),
  weighted(14, "resume"),
  weighted(1, "revoke", anyAgent),
);

const nanos = (amount) => (typeof amount === "number" ? BigInt(amount) * 10_000_000n : amount);
const dollars = (amount) => (amount === null || amount === undefined ? null : (amount / 100).toFixed(2));
const inNanos = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, nanos(value)]));

let model;
let worlds = 0;
const seen = new Set();

beforeAll(async () => {
  Object.assign(process.env, {
    DATABASE_URL: (await createDatabase()).url,
    OUTLAY_SECRET: "simulation".repeat(4),
  });
  replaceClock(() => model.now);
});
afterAll(closeDatabase);

/** Outlay must do what the model allows, and refuse what it does not. */
async function both(name, allowed, attempt) {
  const result = await attempt.catch((error) => {
    if (!(error instanceof OutlayError)) throw error;
    return error;
  });
  expect(result instanceof OutlayError, `${name}: ${result?.message}`).toBe(!allowed);
  seen.add(`${name} ${allowed ? "done" : "refused"}`);
  return allowed ? result : undefined;
}

async function createWorld() {
  const prefix = `world${worlds++}x`;
  const cast = CAST.map(({ name, parent, ...rest }) => ({
    ...rest,
    handle: prefix + name,
    parent: parent && prefix + parent,
  }));
  model = new Model(cast, (model?.now ?? Date.parse("2027-03-28T13:40:00Z")) + MINUTE);
  const actors = {};
  for (const agent of cast) {
    const { key } = await createAgent(ADMIN, { ...inNanos(agent), mandate: inNanos(agent.mandate) });
    if (key) actors[agent.handle] = await identifyKey(key);
    // An agent's first request looks up its parents, which would shuffle a burst before it arrives.
    await getAgent(agent.handle);
  }
  return { prefix, handles: cast.map(({ handle }) => handle), actors };
}

function stepsIn({ handles, actors }) {
  const onAgent = (index) => ({ by: ADMIN, handle: handles[index] });
  /** Mostly a payment that the step applies to, and now and then any at all. */
  const onPayment =
    (name, likely, asAgent, attempt, toModel = (_, amount) => amount) =>
    async (index, amount) => {
      const choices = model.payments.filter((payment) => index % 5 === 0 || likely(payment));
      const payment = choices[index % choices.length];
      if (!payment) return;
      const action = { by: asAgent ? actors[payment.agent] : ADMIN, decision: payment.id };
      const figure = toModel(payment, amount);
      await both(name, model[name](payment, figure), attempt(action, nanos(figure)));
    };
  const isQueued = ({ status }) => status === "queued";
  const isOpen = (payment) => model.mayReport(payment);

  return {
    // One agent's burst shares a transaction, and must be judged in its order of arrival.
    async pay(requests) {
      const agent = handles[requests[0].agent];
      await Promise.all(
        requests.map(async ({ amount, to: payee, run, hold }) => {
          const to = typeof payee === "number" ? `agent:${handles[payee]}` : payee;
          const allowed = model.pay({ agent, amount, to, run, hold });
          const [payment, room] = [model.payments.at(-1), model.room(agent, run)];
          const asked = { amount: nanos(amount), to, runId: run, hold, purpose: "Simulated" };
          const decision = await both("pay", allowed, pay(actors[agent], asked));
          if (!decision) return;
          payment.id = decision.id;
          expect(decision).toMatchObject({ status: payment.status, remaining: nanos(room) });
        }),
      );
    },
    approve: onPayment("approve", isQueued, false, (action) => approveDecision(action, { note: null })),
    reject: onPayment("reject", isQueued, false, (action) => rejectDecision(action, null)),
    settle: onPayment("settle", isOpen, true, settleDecision),
    release: onPayment("release", isOpen, true, (action) => releaseDecision(action)),
    refund: onPayment(
      "refund",
      ({ state }) => state === "settled",
      false,
      refundDecision,
      (payment, amount) => amount || payment.cost || 1,
    ),
    edit: (index, rules) =>
      both(
        "edit",
        model.change(handles[index], ({ mandate }) => Object.assign(mandate, rules)),
        editAgentMandate(onAgent(index), inNanos(rules)),
      ),
    topUp: (index, amount) =>
      both(
        "topUp",
        model.change(handles[index], (agent) => (agent.balance = (agent.balance ?? 0) + amount + 1000)),
        topUpAgent(onAgent(index), { amount: nanos(amount + 1000), fromEarnings: false }),
      ),
    pause: (index) =>
      both(
        "pause",
        model.change(handles[index], (agent) => (agent.status = "paused")),
        pauseAgent(onAgent(index)),
      ),
    async resume() {
      const index = handles.findIndex((handle) => model.agents[handle].status === "paused");
      if (index >= 0)
        await both(
          "resume",
          model.change(handles[index], (agent) => (agent.status = "active")),
          resumeAgent(onAgent(index)),
        );
    },
    revoke: (index) => both("revoke", model.revoke(handles[index]), revokeAgent(onAgent(index))),
    advance: (byMs) => both("advance", model.advance(byMs), expireDecisions()),
  };
}

async function expectSameAgents({ prefix }) {
  for (const view of (await listAgents({ search: prefix, limit: 10 })).data) {
    const agent = model.agents[view.handle];
    const isUnderPause =
      agent.status === "active" && model.line(view.handle).some(({ status }) => status === "paused");
    expect(view, view.handle).toMatchObject({
      status: isUnderPause ? "paused" : agent.status,
      balance: agent.balance === undefined ? null : dollars(model.balance(agent)),
      earnings: dollars(model.earnings(agent)),
      held: dollars(model.held(agent)),
      remaining: dollars(model.room(view.handle, null)),
      limits: LIMITS.filter((rule) => typeof agent.mandate[rule] === "number").map((rule) => ({
        rule,
        remaining: dollars(Math.max(0, agent.mandate[rule] - model.used(agent, rule, null))),
      })),
    });
  }
}

async function expectSameRecords({ prefix }) {
  const query = async (text) => (await pool().query(text, [`${prefix}%`])).rows;
  const decisions = await query("SELECT id, status, state FROM decisions WHERE agent LIKE $1");
  expect(decisions).toHaveLength(model.payments.length);
  expect(decisions).toEqual(
    expect.arrayContaining(model.payments.map(({ id, status, state }) => ({ id, status, state }))),
  );

  const rows = await query(`
    SELECT account, sum(sign * amount) / 10000000 AS cents
    FROM ledger_entries, LATERAL (VALUES (from_account, -1), (to_account, 1)) AS side (account, sign)
    WHERE agent LIKE $1 GROUP BY account`);
  const ledger = Object.fromEntries(rows.map(({ account, cents }) => [account, Number(cents)]));

  // The model's figures stand in for the agents' side, so the sum is zero only if every entry is right.
  let total = rows
    .filter(({ account }) => !/\/(balance|earnings|held)$/.test(account))
    .reduce((sum, row) => sum + Number(row.cents), 0);
  for (const agent of Object.values(model.agents)) {
    const balance = agent.balance === undefined ? 0 : model.balance(agent);
    expect(ledger[`agent:${agent.handle}/balance`] ?? 0).toBe(balance);
    total += balance + model.earnings(agent) + (agent.parent ? 0 : model.held(agent));
  }
  expect(total).toBe(0);
}

test(
  "random payments, reviews, settlements, expiries, edits and revocations agree with the model",
  { timeout: 900_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 100, maxLength: 140 }), async (script) => {
        const world = await createWorld();
        const steps = stepsIn(world);
        for (const [name, ...inputs] of script) {
          await steps[name](...inputs);
          await expectSameAgents(world);
        }
        await expectSameRecords(world);
        for (const { status, state, estimated } of model.payments)
          seen.add(estimated ? "estimated" : `${status} ${state}`);
      }),
      { seed: SEED, numRuns: RUNS, endOnFailure: true },
    );

    // A script that never reached these would prove little.
    const refusable = ["pay", "approve", "settle", "release", "refund"];
    expect([...seen]).toEqual(
      expect.arrayContaining([
        ...refusable.flatMap((name) => [`${name} done`, `${name} refused`]),
        ...[
          "revoke done",
          "estimated",
          "approved refunded",
          "approved released",
          "rejected released",
          "rejected none",
        ],
      ]),
    );
  },
);

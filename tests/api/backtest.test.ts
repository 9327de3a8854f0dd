import { OutlayAdmin } from "@outlay/sdk";
import { beforeAll, expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "@/lib/domain/durations";
import { type Outlay, startOutlay, type TestAgent } from "../support";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function backtest({ handle }: TestAgent, mandate: object) {
  const { status, body } = await outlay.admin.post(`/agents/${handle}/backtest`, { mandate });
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}

/** Oldest first. */
const changesOf = ({ decisions }) => decisions.map(({ amount, wouldBe }) => `${amount} ${wouldBe}`).reverse();

/** Each payment is a minute after the last. */
async function pay(agent: TestAgent, amount: number, rest = {}): Promise<string> {
  await outlay.advanceClock(MINUTE_MS);
  return (await agent.pay(amount, rest)).body.id;
}

test("it replays in order, so cumulative limits are right, and it writes nothing", async () => {
  await outlay.freezeClock("2027-03-01T10:00:00Z");
  const agent = await outlay.createAgent({ mandate: { dailyLimit: 100, perCallLimit: 50 } });
  for (const amount of [10, 15, 8, 4, 60]) await pay(agent, amount);
  await outlay.advanceClock(DAY_MS);
  const reviewed = await pay(agent, 25, { purpose: "The next day" });

  const tables = [
    "decisions",
    "ledger_entries",
    "accounts",
    "mandate_versions",
    "audit_records",
    "events",
    "alerts",
  ];
  const snapshot = () =>
    Promise.all(tables.map((table) => outlay.sql(`SELECT t::text FROM ${table} t ORDER BY 1`)));
  const before = await snapshot();
  const result = await backtest(agent, { dailyLimit: 30, requireApprovalAbove: 20 });
  expect(await snapshot()).toEqual(before);

  expect(result).toMatchObject({
    total: 6,
    changed: 2,
    approved: 3,
    queued: 1,
    rejected: 2,
    current: { approved: 5, queued: 0, rejected: 1 },
    stoppedAmount: "8.00",
    allowedAmount: "0.00",
    extraReviews: 1,
    decisions: [
      { id: reviewed, purpose: "The next day", was: "approved", wouldBe: "queued" },
      {
        amount: "8.00",
        wouldBe: "rejected",
        reasons: ["daily_limit_exceeded"],
        details: [{ remaining: "5.00" }],
      },
    ],
  });
  expect(result.assumptions[0]).toContain("taken as approved");
  expect(await backtest(agent, { perCallLimit: null })).toMatchObject({ changed: 1, allowedAmount: "60.00" });
});

test("changes are counted against the current mandate, and not against what happened", async () => {
  const agent = await outlay.createAgent();
  for (const amount of [5, 15, 25]) await pay(agent, amount);
  await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { perCallLimit: 20 });
  expect(await backtest(agent, {})).toMatchObject({ total: 3, changed: 0, rejected: 1 });
  expect(changesOf(await backtest(agent, { perCallLimit: 10 }))).toEqual(["15.00 rejected"]);
});

test("the replay of an unchanged mandate gives every answer that was really given", async () => {
  await outlay.freezeClock("2027-04-01T22:00:00Z");
  const mandate = {
    dailyLimit: 150,
    perRunLimit: 90,
    requireApprovalAbove: 30,
    timeZone: "Asia/Kathmandu",
    holdTimeoutSeconds: 3e6,
    approvalTimeoutSeconds: 3e6,
  };
  const agent = await outlay.createAgent({ mandate });
  const given = { approved: 0, queued: 0, rejected: 0 };
  const act = (client, id, action, body = {}) => client.post(`/decisions/${id}/${action}`, body);

  // Each request is closed some turns later, so others are judged while it still counts.
  const open: { id: string; status: string; state: string }[] = [];
  for (let turn = 0; turn < 90; turn++) {
    await outlay.advanceClock(turn % 15 === 14 ? 0.7 * DAY_MS : MINUTE_MS);
    const { body } = await agent.pay(((turn * 37) % 55) + 1, {
      hold: turn % 3 === 0,
      runId: turn % 4 ? `run-${turn % 7}` : null,
    });
    given[body.status]++;
    if (body.status !== "rejected") open.push(body);
    const due = turn % 3 === 1 ? open.shift() : undefined;
    await outlay.advanceClock(1000);
    if (due?.status === "queued") await act(outlay.admin, due.id, turn % 2 ? "approve" : "reject");
    else if (due?.state === "held")
      await (turn % 2 ? act(agent, due.id, "settle", { amount: 1 }) : act(agent, due.id, "release"));
    else if (due) await act(outlay.admin, due.id, "refund");
  }
  expect(Math.min(...Object.values(given))).toBeGreaterThan(2);
  expect((await backtest(agent, {})).current).toEqual(given);
});

test("holds count until they settle, and real reviews keep their answers", async () => {
  await outlay.freezeClock("2027-05-01T10:00:00Z");
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 8 } });
  const hold = await pay(agent, 8, { hold: true });
  await pay(agent, 3);
  await outlay.advanceClock(MINUTE_MS);
  await agent.post(`/decisions/${hold}/settle`, { amount: 1 });
  const refused = await pay(agent, 9);
  await pay(agent, 2);
  await outlay.advanceClock(MINUTE_MS);
  await outlay.admin.post(`/decisions/${refused}/reject`);
  await pay(agent, 7);

  expect(changesOf(await backtest(agent, { dailyLimit: 10 }))).toEqual(["3.00 rejected", "2.00 rejected"]);
  expect(await backtest(agent, { blockedCounterparties: ["vendor.example"] })).toMatchObject({
    stoppedAmount: "13.00",
  });
  expect(await backtest(agent, { requireApprovalAbove: null })).toMatchObject({
    savedReviews: 1,
    allowedAmount: "9.00",
  });
});

test("spend from before the 30 days counts against the limits that are still open", async () => {
  await outlay.freezeClock("2027-06-10T08:00:00Z");
  const agent = await outlay.createAgent();
  await pay(agent, 6, { runId: "long" });
  await pay(agent, 2);
  await outlay.freezeClock("2027-06-10T13:00:00Z");
  await pay(agent, 5, { runId: "long" });
  await pay(agent, 9);
  await outlay.freezeClock("2027-07-10T12:00:00Z");

  for (const rule of ["dailyLimit", "weeklyLimit", "monthlyLimit", "totalLimit"]) {
    const result = await backtest(agent, { [rule]: 20 });
    expect([result.total, changesOf(result)], rule).toEqual([2, ["9.00 rejected"]]);
  }
  expect(changesOf(await backtest(agent, { perRunLimit: 10 }))).toEqual(["5.00 rejected", "9.00 rejected"]);
  expect(changesOf(await backtest(agent, { perRunLimit: 11 }))).toEqual([]);
  // In Auckland the day turned between the two pairs of payments.
  expect(changesOf(await backtest(agent, { dailyLimit: 20, timeZone: "Pacific/Auckland" }))).toEqual([]);
});

test("a parent's includes its sub-agents, and a sub-agent's shares its parent's limit with the others", async () => {
  await outlay.freezeClock("2027-08-01T10:00:00Z");
  const team = await outlay.createAgent({ team: true, mandate: { dailyLimit: 20 } });
  const first = await outlay.createAgent({ parent: team.handle });
  const second = await outlay.createAgent({ parent: team.handle, mandate: { perCallLimit: 5 } });
  await pay(first, 12);
  for (const amount of [9, 6, 2]) await pay(second, amount);

  expect(await backtest(team, { dailyLimit: 13 })).toMatchObject({
    total: 4,
    decisions: [{ agent: second.handle, amount: "2.00", details: [{ agent: team.handle }] }],
  });
  const loosened = await backtest(second, { perCallLimit: null });
  expect([loosened.total, changesOf(loosened)]).toEqual([3, ["6.00 approved"]]);
});

test("refusals and reviews that no mandate caused stand", async () => {
  const agent = await outlay.createAgent({ balance: 10 });
  await pay(agent, 50);
  await outlay.admin.patch("/controls", { reviewAll: true });
  await pay(agent, 1);
  await outlay.admin.patch("/controls", { reviewAll: false });
  await outlay.admin.post(`/agents/${agent.handle}/pause`);
  await pay(agent, 2);
  expect(await backtest(agent, { dailyLimit: 100 })).toMatchObject({
    changed: 0,
    approved: 0,
    queued: 1,
    rejected: 2,
  });
});

test("the SDK pages through every changed decision of a long history", async () => {
  const agent = await outlay.createAgent();
  for (let batch = 0; batch < 11; batch++) await Promise.all(Array.from({ length: 100 }, () => agent.pay(1)));
  const { agents } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
  expect(await agents.backtest(agent.handle, { totalLimit: 650 })).toMatchObject({
    total: 1100,
    changed: 450,
  });

  const ids = new Set<string>();
  for await (const { id } of agents.backtest(agent.handle, { totalLimit: 650 }, { limit: 200 })) ids.add(id);
  expect(ids.size).toBe(450);
});

test("bad input is refused by name", async () => {
  const { handle } = await outlay.createAgent();
  const fieldOf = async (body) =>
    (await outlay.admin.post(`/agents/${handle}/backtest`, body)).body.error.field;
  expect(await fieldOf({})).toBe("mandate");
  expect(await fieldOf({ mandate: { dailyLimt: 5 } })).toBe("mandate.dailyLimt");
  expect(await fieldOf({ mandate: { dailyLimit: "1,250" } })).toBe("mandate.dailyLimit");
  expect((await outlay.admin.post("/agents/nobody/backtest", { mandate: {} })).status).toBe(404);
});

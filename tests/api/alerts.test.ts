import { OutlayAdmin } from "@outlay/sdk";
import { beforeAll, describe, expect, test } from "vitest";
import { HOUR_MS } from "@/lib/domain/durations";
import { createUser, type Outlay, startOutlay, type TestAgent } from "../support";
import { addWebhook } from "../support/webhooks";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
  await outlay.freezeClock("2027-03-01T10:00:00Z");
});

/** Oldest first. */
const alertsOf = async ({ handle }: TestAgent, type = "") =>
  (await outlay.admin.get(`/alerts?agent=${handle}&type=${type}`)).body.data.reverse();
const percentsOf = async (agent: TestAgent) => (await alertsOf(agent)).map(({ percent }) => percent);
const setRules = ({ handle }: TestAgent, rules: object) =>
  outlay.admin.patch(`/agents/${handle}/alert-rules`, rules);

describe("low balance", () => {
  test("fires at 20% of the funded amount, once, and again only after a top-up", async () => {
    const agent = await outlay.createAgent({ handle: "funded", balance: 100 });
    await agent.pay("79.99");
    expect(await alertsOf(agent)).toEqual([]);

    const hold = await agent.pay("0.01", { hold: true });
    await agent.post(`/decisions/${hold.body.id}/release`);
    await agent.pay("10.01");
    expect(await alertsOf(agent)).toMatchObject([
      {
        type: "low_balance",
        balance: "20.00",
        funded: "100.00",
        message:
          "funded's balance is down to $20.00, which is 20% or less of the $100.00 that it was funded with.",
      },
    ]);

    await outlay.admin.post("/agents/funded/top-ups", { amount: 90 });
    await agent.pay(85);
    expect((await alertsOf(agent)).map(({ balance }) => balance)).toEqual(["20.00", "15.00"]);
  });

  test("is not raised for an agent that was never funded, or that an admin emptied", async () => {
    const [unfunded, emptied] = [
      await outlay.createAgent({ balance: 0 }),
      await outlay.createAgent({ balance: 10 }),
    ];
    await unfunded.pay(1);
    await outlay.admin.post(`/agents/${emptied.handle}/withdrawals`, { amount: 10 });
    expect([await alertsOf(unfunded), await alertsOf(emptied)]).toEqual([[], []]);
  });
});

describe("a share of a limit", () => {
  test.each([
    ["hourlyLimit", HOUR_MS],
    ["dailyLimit", 24 * HOUR_MS],
    ["weeklyLimit", 7 * 24 * HOUR_MS],
    ["monthlyLimit", 31 * 24 * HOUR_MS],
  ])("%s fires at 80 and 100 percent, and again in its next window", async (rule, windowMs) => {
    const agent = await outlay.createAgent({ mandate: { [rule]: 10 } });
    await agent.pay("7.99");
    await agent.pay(50);
    expect(await alertsOf(agent)).toEqual([]);
    for (const amount of ["0.01", 1, 1, 1]) await agent.pay(amount);
    expect(await alertsOf(agent)).toMatchObject([
      { type: "limit_threshold", rule, percent: 80, used: "8.00", remaining: "2.00" },
      { type: "limit_threshold", rule, percent: 100, used: "10.00", remaining: "0.00" },
    ]);

    await outlay.advanceClock(windowMs);
    await agent.pay(10);
    expect(await percentsOf(agent)).toEqual([80, 100, 80, 100]);
  });

  test("each run has its own crossing", async () => {
    const agent = await outlay.createAgent({ mandate: { perRunLimit: 10 } });
    for (const runId of ["a", "a", "b", null]) await agent.pay(runId === "a" ? 4 : 9, { runId });
    expect((await alertsOf(agent)).map(({ runId }) => runId)).toEqual(["a", "b", null]);
  });

  test("holds that come and go across the line fire once, and a raised limit has new lines", async () => {
    const agent = await outlay.createAgent({ mandate: { totalLimit: 10 } });
    for (let turn = 0; turn < 3; turn++) {
      await agent.post(`/decisions/${(await agent.pay(9, { hold: true })).body.id}/release`);
    }
    expect(await percentsOf(agent)).toEqual([80]);
    await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { totalLimit: 20 });
    await agent.pay(16);
    expect((await alertsOf(agent)).map(({ limit }) => limit)).toEqual(["10.00", "20.00"]);
  });

  test("moving a limit or a rule past what is used is a crossing too", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 100 } });
    await agent.pay(50);
    await setRules(agent, { limitPercents: [50, 80] });
    await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { dailyLimit: 60 });
    expect(await percentsOf(agent)).toEqual([50, 80]);
  });

  test("a team's limit and balance alert under the team's name", async () => {
    const team = await outlay.createAgent({ team: true, balance: 10, mandate: { dailyLimit: 10 } });
    const member = await outlay.createAgent({ parent: team.handle });
    await member.pay(8);
    expect((await alertsOf(team)).map(({ type }) => type)).toEqual(["low_balance", "limit_threshold"]);
    expect(await alertsOf(member)).toEqual([]);
  });

  test("small costs show as they are", async () => {
    const agent = await outlay.createAgent({ handle: "tiny", mandate: { dailyLimit: "0.0032" } });
    await agent.pay("0.003");
    await agent.pay("0.001");
    expect((await alertsOf(agent)).map(({ message }) => message)).toEqual([
      "tiny has reached 80% of its daily limit of $0.0032: $0.003 is spent or held and $0.0002 is left.",
    ]);
  });

  test("payments that race over two processes fire each alert once", async () => {
    const replica = await outlay.replica();
    const agent = await outlay.createAgent({ balance: 40, mandate: { dailyLimit: 40 } });
    const payment = { amount: 1, to: "openai", purpose: "Racing" };
    await Promise.all(
      Array.from({ length: 60 }, (_, at) => (at % 2 ? replica : outlay).as(agent.key).post("/pay", payment)),
    );
    await replica.stop();
    expect((await percentsOf(agent)).sort((a, b) => a - b)).toEqual([20, 80, 100]);
    expect(
      await outlay.sql("SELECT 1 FROM events WHERE subject = $1", [`agent:${agent.handle}`]),
    ).toHaveLength(3);
  });

  test("a payment whose alert cannot be stored is not made", async () => {
    const agent = await outlay.createAgent({ handle: "unlucky", mandate: { dailyLimit: 10 } });
    await outlay.sql("ALTER TABLE alerts ADD CONSTRAINT unlucky CHECK (agent <> 'unlucky')");
    expect([(await agent.pay(1)).status, (await agent.pay(8)).status]).toEqual([200, 500]);
    expect((await agent.get("/me")).body.remaining).toBe("9.00");
  });
});

test("A crosses, B crosses, A again next day: three events, each with one id across attempts", async () => {
  const own = await startOutlay({ clock: "2027-03-01T10:00:00Z" });
  let failuresLeft = 2;
  const { receiver } = await addWebhook(own, () => (failuresLeft-- > 0 ? 500 : 200));
  const mandate = { dailyLimit: 10 };
  const [a, b] = [
    await own.createAgent({ handle: "a", mandate }),
    await own.createAgent({ handle: "b", mandate }),
  ];
  await a.pay(8);
  await b.pay(8);
  await receiver.waitFor(2);
  await own.restart();
  await own.advanceClock(24 * HOUR_MS);
  await a.pay(8);

  const delivered = async () => (await own.admin.get("/deliveries")).body.data.map(({ status }) => status);
  await expect.poll(delivered).toEqual(["delivered", "delivered", "delivered"]);
  const events = new Map(
    receiver.requests.map(({ headers, body }) => [headers["webhook-id"], JSON.parse(body)]),
  );
  expect(receiver.requests).toHaveLength(5);
  expect([...events.values()].sort((x, y) => x.id.localeCompare(y.id))).toMatchObject(
    ["a", "b", "a"].map((agent) => ({
      type: "alert.limit_threshold",
      data: { agent, message: expect.stringContaining("80% of its daily limit") },
    })),
  );
  await own.stop();
});

test("a spike fires once on two processes, can pause the agent, and arms again in the next hour", async () => {
  await outlay.freezeClock("2027-08-02T06:10:00Z");
  const replica = await outlay.replica();
  const create = (handle: string, mandate = {}) => outlay.createAgent({ handle, mandate });
  const [spiky, steady, small, off] = [
    await create("spiky"),
    await create("steady"),
    await create("small"),
    await create("off"),
  ];
  const [waiting, fresh] = [await create("waiting", { requireApprovalAbove: 50 }), await create("fresh")];
  await setRules(spiky, { pauseOnSpike: true });
  await setRules(off, { spikeFactor: null });
  for (let hour = 0; hour < 3; hour++) {
    await Promise.all([spiky.pay(2), steady.pay(2), small.pay("0.01"), off.pay(2), waiting.pay(2)]);
    await outlay.advanceClock(2 * HOUR_MS);
  }
  await Promise.all([steady.pay(10), small.pay("0.99"), off.pay(100), waiting.pay(100), fresh.pay(100)]);
  await spiky.pay("10.01");

  await expect
    .poll(() => alertsOf(spiky))
    .toMatchObject([
      {
        type: "spend_spike",
        since: "2027-08-02T12:00:00.000Z",
        paused: true,
        message:
          "spiky spent $10.01 in one hour, more than 5 times the $2.00 that it averaged in its active hours of the past 7 days, so it was paused.",
      },
    ]);
  expect((await spiky.pay(1)).body.reasons).toEqual(["agent_paused"]);

  // The other agent's alert shows that a later look was taken, and that it left the resumed agent alone.
  await outlay.admin.post("/agents/spiky/resume");
  await spiky.pay(1);
  await steady.pay("0.01");
  await expect.poll(() => alertsOf(steady)).toMatchObject([{ spent: "10.01", paused: false }]);
  expect([(await spiky.get("/me")).body.status, (await steady.get("/me")).body.status]).toEqual([
    "active",
    "active",
  ]);

  await outlay.advanceClock(HOUR_MS);
  await spiky.pay(100);
  await expect
    .poll(async () => (await alertsOf(spiky)).map(({ spent }) => spent))
    .toEqual(["10.01", "100.00"]);
  await replica.stop();
  for (const quiet of [small, off, waiting, fresh]) expect(await alertsOf(quiet)).toEqual([]);
  expect(
    (await outlay.sql("SELECT type FROM events WHERE subject = 'agent:spiky' ORDER BY type")).map(
      ({ type }) => type,
    ),
  ).toEqual(["agent.paused", "agent.paused", "alert.spend_spike", "alert.spend_spike"]);
}, 120_000);

describe("rules", () => {
  test("an omitted rule stays, null turns one off, and the change is audited", async () => {
    const agent = await outlay.createAgent({ balance: 10, mandate: { dailyLimit: 10 } });
    const { alerts } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
    const defaults = {
      lowBalancePercent: 20,
      limitPercents: [80, 100],
      spikeFactor: 5,
      spikeMinimum: "1.00",
      pauseOnSpike: false,
    };
    expect(await alerts.getRules(agent.handle)).toEqual(defaults);

    await alerts.setRules(agent.handle, { lowBalancePercent: null });
    await alerts.setRules(agent.handle, { limitPercents: [] });
    expect(await alerts.getRules(agent.handle)).toEqual({
      ...defaults,
      lowBalancePercent: null,
      limitPercents: [],
    });
    await agent.pay(10);
    expect(await alertsOf(agent)).toEqual([]);
    expect(
      (await outlay.admin.get(`/audit?action=alert_rules.edited&target=agent:${agent.handle}`)).body.data,
    ).toMatchObject([
      { detail: { changes: { limitPercents: { from: [80, 100], to: [] } } } },
      { detail: { changes: { lowBalancePercent: { from: 20, to: null } } } },
    ]);
  });

  test("they are read as people type them", async () => {
    const typed = {
      lowBalancePercent: " 15 %",
      limitPercents: "100%; 50, 50 90",
      spikeFactor: "3x",
      spikeMinimum: "$12,50",
    };
    expect((await setRules(await outlay.createAgent(), typed)).body).toMatchObject({
      lowBalancePercent: 15,
      limitPercents: [50, 90, 100],
      spikeFactor: 3,
      spikeMinimum: "12.50",
    });
  });

  test.each([
    [{ lowBalancePercent: 0.2 }, "lowBalancePercent"],
    [{ lowBalancePercent: 100 }, "lowBalancePercent"],
    [{ limitPercents: [80, 101] }, "limitPercents.1"],
    [{ limitPercents: "most" }, "limitPercents.0"],
    [{ spikeFactor: 1 }, "spikeFactor"],
    [{ spikeMinimum: -1 }, "spikeMinimum"],
    [{ pauseOnSpikes: true }, "pauseOnSpikes"],
  ])("%j is refused", async (rules, field) => {
    expect(await setRules(await outlay.createAgent(), rules)).toMatchObject({
      status: 400,
      body: { error: { field } },
    });
  });
});

test("the first acknowledgement stands, and acknowledging all leaves later alerts open", async () => {
  const reviewer = await createUser(outlay, "reviewer");
  const { alerts } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
  const agent = await outlay.createAgent({ balance: 10, mandate: { dailyLimit: 10 } });
  await agent.pay(10);
  const [first, second, third] = await alertsOf(agent);

  await reviewer.post(`/alerts/${first.id}/acknowledge`);
  expect((await alerts.acknowledge(first.id)).acknowledgedBy?.name).toBe(reviewer.email);
  expect(await alerts.acknowledgeAll({ agent: agent.handle, through: second.id })).toEqual({
    acknowledged: 1,
  });
  expect((await alerts.list({ agent: agent.handle, status: "open" })).data).toEqual([third]);
  expect((await alerts.list({ agent: agent.handle, status: "acknowledged" })).data).toHaveLength(2);
  expect((await outlay.admin.get("/audit?action=alert.acknowledged")).body.data).toHaveLength(2);
  expect((await reviewer.post("/alerts/alt_none/acknowledge")).status).toBe(404);
});

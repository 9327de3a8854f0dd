import pg from "pg";
import { beforeAll, describe, expect, test } from "vitest";
import { type Outlay, startOutlay } from "../support";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function read(path: string, query: Record<string, string> = {}, from = outlay) {
  const { status, body } = await from.admin.get(`/spend${path}?${new URLSearchParams(query)}`);
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}

const filled = (series) =>
  series.points
    .filter(({ spent, held }) => spent !== "0.00" || held !== "0.00")
    .map(({ startsAt, spent, held }) => [startsAt, spent, held]);

/** Where any level of the rollups differs from the ledger, or their counts from the decisions. */
const DISAGREEMENTS = `
  WITH ledger AS (
    SELECT to_timestamp(floor(extract(epoch FROM charged_at) / minutes / 60) * minutes * 60) AS starts_at, minutes,
      sum(counted) AS used,
      sum(amount * ((to_account LIKE 'agent:%/held')::int - (from_account LIKE 'agent:%/held')::int)) AS held
    FROM ledger_entries, unnest(ARRAY[15, 180, 1440]) AS minutes WHERE charged_at IS NOT NULL GROUP BY 1, 2
  ), rollups AS (
    SELECT starts_at, minutes::int, sum(spent + held) AS used, sum(held) AS held
    FROM spend_rollups WHERE split = $1 AND scope = '' GROUP BY 1, 2
  )
  (TABLE ledger EXCEPT TABLE rollups) UNION ALL (TABLE rollups EXCEPT TABLE ledger)`;

async function expectRollupsToEqualLedger() {
  await read("/summary");
  expect(await outlay.sql(DISAGREEMENTS, ["total"])).toEqual([]);
  expect(await outlay.sql(DISAGREEMENTS, ["counterparty"])).toEqual([]);
  const [{ counted, live }] = await outlay.sql(`
    SELECT (SELECT sum(count) FROM spend_rollups WHERE split = 'total' AND scope = '' AND minutes = 15) AS counted,
      (SELECT count(*) FROM decisions WHERE state IN ('held', 'settled') AND coalesce(settled_amount, amount) > 0) AS live`);
  expect(counted).toBe(live);
}

test("rollups equal the ledger after holds, settlements, approvals, releases and refunds", async () => {
  await outlay.freezeClock("2027-01-10T23:50:00Z");
  const agent = await outlay.createAgent({
    balance: 1000,
    mandate: { requireApprovalAbove: 50, perCallLimit: 100 },
  });
  const ask = async (amount, rest = {}) => (await agent.pay(amount, rest)).body.id;
  const query = { agent: agent.handle, since: "2027-01-10", until: "2027-01-12", bucket: "day" };

  const [paid, returned] = [await ask(10), await ask(7)];
  const [under, over, released] = [
    await ask(8, { hold: true }),
    await ask(2, { hold: true }),
    await ask(4, { hold: true }),
  ];
  await ask("0.004", { hold: true });
  const [approved, rejected] = [await ask(60), await ask(70)];
  await ask(500);
  expect(filled(await read("", query))).toEqual([["2027-01-10T00:00:00.000Z", "17.00", "144.004"]]);
  await expectRollupsToEqualLedger();

  await outlay.freezeClock("2027-01-11T00:10:00Z");
  await agent.post(`/decisions/${under}/settle`, { amount: 3 });
  await agent.post(`/decisions/${over}/settle`, { amount: 2.5 });
  await agent.post(`/decisions/${released}/release`);
  await outlay.admin.post(`/decisions/${approved}/approve`);
  await outlay.admin.post(`/decisions/${rejected}/reject`);
  await outlay.admin.post(`/decisions/${paid}/refund`, { amount: 1 });
  await outlay.admin.post(`/decisions/${returned}/refund`);

  expect(filled(await read("", query))).toEqual([
    ["2027-01-10T00:00:00.000Z", "14.50", "0.004"],
    ["2027-01-11T00:00:00.000Z", "60.00", "0.00"],
  ]);
  expect(await read("/summary", { agent: agent.handle })).toEqual({
    timeZone: "UTC",
    today: { spent: "60.00", held: "0.00", count: 1 },
    month: { spent: "74.50", held: "0.004", count: 5 },
  });
  await expectRollupsToEqualLedger();

  const [waiting, elsewhere] = [await ask(55), await ask(55, { to: "new.example" })];
  expect((await read("/past-payments", { decisions: `${waiting},${elsewhere},dec_none` })).data).toEqual([
    { decisionId: elsewhere, count: 0, spent: "0.00", lastPaidAt: null },
    { decisionId: waiting, count: 4, spent: "74.50", lastPaidAt: "2027-01-11T00:10:00.000Z" },
  ]);
});

test("each payment is added once, while two processes pay and read at the same time", async () => {
  const replica = await outlay.replica();
  const { handle, key } = await outlay.createAgent();
  const work = async (server: Outlay) => {
    for (let turn = 0; turn < 10; turn++) {
      await server.as(key).post("/pay", { amount: "0.01", to: "openai", purpose: "Racing" });
      await read("/summary", { agent: handle }, server);
    }
  };
  await Promise.all([outlay, replica, outlay, replica, outlay, replica].map(work));
  await replica.stop();
  expect((await read("/summary", { agent: handle })).today).toEqual({
    spent: "0.60",
    held: "0.00",
    count: 60,
  });
  await expectRollupsToEqualLedger();
});

test("an entry that commits after a later one is not skipped", async () => {
  const agent = await outlay.createAgent();
  const { id } = (await agent.pay(1)).body;
  const slow = new pg.Client(outlay.databaseUrl);
  await slow.connect();
  try {
    await slow.query("BEGIN");
    await slow.query(
      `INSERT INTO ledger_entries (kind, from_account, to_account, amount, agent, decision_id, counted, charged_at, created_at)
       SELECT 'overrun', from_account, to_account, amount * 4, agent, decision_id, counted * 4, charged_at, created_at
       FROM ledger_entries WHERE decision_id = $1`,
      [id],
    );
    await agent.pay(2);
    expect((await read("/summary", { agent: agent.handle })).today.spent).toBe("3.00");
    await slow.query("COMMIT");
  } finally {
    await slow.end();
  }
  expect((await read("/summary", { agent: agent.handle })).today.spent).toBe("7.00");
});

describe("time zones", () => {
  test.each([
    ["Asia/Kolkata", "2027-02-03T18:30:00Z", 24],
    ["Asia/Kathmandu", "2027-02-03T18:15:00Z", 24],
    ["Europe/Amsterdam", "2027-03-28T22:00:00Z", 23],
    ["Europe/Amsterdam", "2027-10-31T23:00:00Z", 25],
  ])("in %s, a day ends at %s and has %i hours", async (timeZone, midnight, hours) => {
    const lastSecond = new Date(Date.parse(midnight) - 1000).toISOString();
    await outlay.freezeClock(lastSecond);
    const agent = await outlay.createAgent();
    await agent.pay(1);
    await outlay.freezeClock(midnight);
    await agent.pay(2);
    const query = { agent: agent.handle, timeZone };

    const week = await read("", { ...query, range: "7d" });
    expect(week.points.map(({ spent }) => spent)).toEqual([
      "0.00",
      "0.00",
      "0.00",
      "0.00",
      "0.00",
      "1.00",
      "2.00",
    ]);
    expect((await read("/summary", query)).today.spent).toBe("2.00");

    const day = await read("", { ...query, since: week.points[5].startsAt, until: midnight });
    expect(day).toMatchObject({ bucket: "hour", timeZone, spent: "1.00" });
    expect(day.points).toHaveLength(hours);
    expect(day.points.at(-1).spent).toBe("1.00");

    const latest = await read("", { ...query, range: "24h" });
    expect(latest.points).toHaveLength(24);
    expect(latest.points.slice(-2).map(({ spent }) => spent)).toEqual(["1.00", "2.00"]);
  });
});

describe("a team", () => {
  beforeAll(async () => {
    await outlay.freezeClock("2028-05-10T12:00:00Z");
    await outlay.createAgent({ handle: "team", team: true, mandate: { dailyLimit: 100, monthlyLimit: 80 } });
    const lead = await outlay.createAgent({ handle: "lead", parent: "team", mandate: { dailyLimit: 20 } });
    const helper = await outlay.createAgent({
      handle: "helper",
      parent: "lead",
      mandate: { dailyLimit: 100 },
    });
    await helper.pay(45, { to: "openai", runId: "old" }).then(({ status }) => expect(status).toBe(402));
    await helper.pay(5, { to: "openai", runId: "a" });
    await lead.pay(3, { to: "exa", runId: "a", hold: true });
    await lead.pay(10, { to: "openai" });
    for (const amount of [1, 2, 3, 4, 5, 6])
      await (await outlay.createAgent({ handle: `solo-${amount}` })).pay(amount);
  });

  test("the five largest top-level agents are named, and the rest share a line", async () => {
    const { agents, points, spent, held } = await read("");
    expect(agents.map((line) => [line.agent, line.spent, line.held])).toEqual([
      ["team", "15.00", "3.00"],
      ["solo-6", "6.00", "0.00"],
      ["solo-5", "5.00", "0.00"],
      ["solo-4", "4.00", "0.00"],
      ["solo-3", "3.00", "0.00"],
      [null, "3.00", "0.00"],
    ]);
    expect([spent, held, points.length]).toEqual(["36.00", "3.00", 30]);
    expect(points.at(-1).byAgent).toEqual(agents.map(({ agent, ...spend }) => spend));
  });

  test("one agent's own spend is told from its sub-agents'", async () => {
    expect((await read("", { agent: "Agent:Lead" })).agents).toEqual([
      { agent: "lead", spent: "10.00", held: "3.00" },
      { agent: "helper", spent: "5.00", held: "0.00" },
    ]);
  });

  test("spend splits by counterparty and by run", async () => {
    expect(await read("/counterparties", { limit: "2" })).toMatchObject({
      data: [
        { to: "vendor.example", spent: "21.00", count: 6 },
        { to: "openai", spent: "15.00", count: 2 },
      ],
      total: { spent: "36.00", held: "3.00", count: 9 },
    });
    expect((await read("/runs", { agent: "team" })).data).toEqual([
      { runId: null, spent: "10.00", held: "0.00", count: 1 },
      { runId: "a", spent: "5.00", held: "3.00", count: 2 },
    ]);
  });

  test("one call gives sparklines for many agents", async () => {
    expect((await read("/sparklines", { agents: "team, solo-1,nobody", days: "2" })).data).toEqual([
      { agent: "team", days: ["0.00", "18.00"] },
      { agent: "solo-1", days: ["0.00", "1.00"] },
      { agent: "nobody", days: ["0.00", "0.00"] },
    ]);
  });

  test("an agent near a limit is listed with its fullest one, until that resets", async () => {
    const near = async () =>
      (await read("/near-limits", { percent: "20" })).data.map(({ agent, rule, percent }) => [
        agent,
        rule,
        percent,
      ]);
    expect(await near()).toEqual([
      ["lead", "dailyLimit", 90],
      ["team", "monthlyLimit", 22],
    ]);
    await outlay.freezeClock("2028-05-11T00:00:00Z");
    expect(await near()).toEqual([["team", "monthlyLimit", 22]]);
  });
});

test.each([
  ["timeZone=Mars/Olympus", 400, "timeZone"],
  ["range=7d&since=2027-01-01", 400, "range"],
  ["until=2027-01-01", 400, "since"],
  ["since=2027-01-02&until=2027-01-01", 400, "until"],
  ["since=2027-02-30", 400, "since"],
  ["since=9999-01-01", 400, "since"],
  ["since=0001-01-01&until=0001-01-02", 400, "since"],
  ["since=2020-01-01&until=2027-01-01", 400, "since"],
  ["since=2027-01-01&until=2027-03-01&bucket=hour", 400, "since"],
  ["agent=nobody", 404, "agent"],
])("?%s is refused, and the field is named", async (query, status, field) => {
  expect(await outlay.admin.get(`/spend?${query}`)).toMatchObject({ status, body: { error: { field } } });
});

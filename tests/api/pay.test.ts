import { beforeAll, describe, expect, test } from "vitest";
import { startOutlay } from "../support";

let outlay;
beforeAll(async () => {
  outlay = await startOutlay({ clock: "2027-03-10T12:00:00Z" });
});

const ledgerOf = async (agent) => (await agent.get(`/agents/${agent.handle}/ledger`)).body;

describe("a payment", () => {
  test("is approved, queued or rejected, and only an approval answers 200", async () => {
    const agent = await outlay.createAgent({
      mandate: { dailyLimit: 50, requireApprovalAbove: 10, allowedCounterparties: ["OpenAI", "stripe"] },
    });

    const approved = await agent.pay(0.05, { to: " OPENAI ", purpose: "One completion" });
    expect(approved.status).toBe(200);
    expect(approved.body).toMatchObject({
      status: "approved",
      state: "settled",
      reasons: [],
      agent: agent.handle,
      amount: "0.05",
      settledAmount: "0.05",
      to: "openai",
      purpose: "One completion",
      mandateVersion: 1,
      remaining: "49.95",
      balance: null,
      reviewUrl: null,
    });

    const queued = await agent.pay(20, { to: "stripe" });
    expect(queued.status).toBe(402);
    expect(queued.body).toMatchObject({
      status: "queued",
      state: "held",
      reasons: ["approval_required"],
      remaining: "29.95",
      reviewUrl: `${outlay.url}/decisions/${queued.body.id}`,
    });

    const rejected = await agent.pay(1, { to: "openai.example" });
    expect(rejected.status).toBe(402);
    expect(rejected.body).toMatchObject({
      status: "rejected",
      state: "none",
      reasons: ["counterparty_not_allowed"],
    });

    const ledger = await ledgerOf(agent);
    expect(ledger).toMatchObject({
      totalSpentToday: "0.05",
      held: "20.00",
      remaining: "29.95",
      nextCursor: null,
    });
    expect(ledger.calls.map(({ status }) => status)).toEqual(["rejected", "queued", "approved"]);

    const approval = await outlay.admin.post(`/decisions/${queued.body.id}/approve`);
    expect(approval.body).toMatchObject({ status: "approved", state: "settled", reasons: [] });
    expect(await ledgerOf(agent)).toMatchObject({ totalSpentToday: "20.05", held: "0.00" });
  });

  test("names every rule that it fails, with what is left and when it resets", async () => {
    const agent = await outlay.createAgent({
      balance: 8,
      mandate: {
        perCallLimit: 5,
        dailyLimit: 6,
        totalLimit: 7,
        blockedCounterparties: ["casino"],
        requireApprovalAbove: 4,
      },
    });
    await agent.pay(4);
    const { body } = await agent.pay(5.5, { to: "Casino" });

    expect(body.reasons).toEqual([
      "per_call_limit_exceeded",
      "daily_limit_exceeded",
      "total_limit_exceeded",
      "counterparty_not_allowed",
      "insufficient_balance",
    ]);
    expect(body.details[1]).toMatchObject({
      limit: "6.00",
      spent: "4.00",
      remaining: "2.00",
      resetsAt: "2027-03-11T00:00:00.000Z",
    });
    expect(body.details[1].message).toContain("$2.00 is left");
  });

  test("needs a mandate that has not expired", async () => {
    const { body: bare } = await outlay.admin.post("/agents", { handle: "no-mandate" });
    const refused = await outlay.as(bare.key).post("/pay", { amount: 0, to: "openai", purpose: "Try" });
    expect(refused.body).toMatchObject({
      reasons: ["mandate_not_found"],
      mandateVersion: null,
      remaining: "0.00",
    });

    const expired = await outlay.createAgent({ mandate: { expiresAt: "2027-03-10T11:00:00Z" } });
    expect((await expired.pay(1)).body.reasons).toEqual(["mandate_expired"]);
  });

  test("of zero is accepted with a warning, and a tiny one never rounds to zero", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 0 } });
    expect((await agent.pay(0)).body).toMatchObject({ status: "approved", warnings: ["zero_amount"] });
    expect((await agent.pay(1e-12)).body).toMatchObject({ status: "rejected", amount: "0.000000001" });
  });

  test("to a name that looks like an agent's handle carries a warning", async () => {
    const [payer, other] = [
      await outlay.createAgent({ mandate: {} }),
      await outlay.createAgent({ mandate: {} }),
    ];
    expect((await payer.pay(1, { to: other.handle })).body.warnings).toEqual(["matches_agent_handle"]);
    expect((await other.get("/me")).body.earnings).toBe("0.00");
  });

  test("is rejected once 100 wait for review", async () => {
    const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 1 } });
    const answers = await Promise.all(Array.from({ length: 101 }, () => agent.pay(2)));
    expect(answers.filter(({ body }) => body.status === "queued")).toHaveLength(100);
    expect(answers.find(({ body }) => body.status === "rejected").body.reasons).toEqual(["too_many_queued"]);
    expect((await agent.pay(1)).status).toBe(200);
  });
});

describe("a dry run", () => {
  test("gives what the payment would get, and stores nothing", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 50, requireApprovalAbove: 10 } });
    const payment = { amount: 20, to: "openai", purpose: "Batch" };
    const preview = await agent.post("/pay/preview", payment);

    expect(preview.status).toBe(200);
    expect(await ledgerOf(agent)).toMatchObject({ held: "0.00", remaining: "50.00", calls: [] });
    const { status, reasons, details, remaining } = (await agent.post("/pay", payment)).body;
    expect(preview.body).toMatchObject({ wouldBe: status, reasons, details, remaining });
    expect(status).toBe("queued");
  });
});

describe("the flat form", () => {
  const payFlat = (agent, fields) =>
    outlay
      .http(agent.key)
      .post("/v1/pay", { from: `agent:${agent.handle}`, to: "openai", memo: "Search", ...fields });

  test.each([
    ["the balance", { balance: 10, mandate: { dailyLimit: 5 } }, 8.5],
    ["the room left", { mandate: { dailyLimit: 5 } }, 3.5],
    ["the per-call limit", { mandate: { perCallLimit: 2 } }, 2],
    ["the largest payment", { mandate: {} }, 10_000_000],
  ])("answers with %s", async (_, fields, expected) => {
    const agent = await outlay.createAgent(fields);
    const { status, body } = await payFlat(agent, { amount: 1.5 });
    expect(status).toBe(200);
    expect(body).toEqual({ txn_id: (await ledgerOf(agent)).calls[0].id, balance_remaining: expected });
  });

  test("answers a refusal with the decision, and another agent's name with a 403", async () => {
    const agent = await outlay.createAgent({ mandate: { perCallLimit: 1 } });
    expect(await payFlat(agent, { amount: 2 })).toMatchObject({
      status: 402,
      body: { status: "rejected", purpose: "Search" },
    });
    expect(await payFlat(agent, { amount: 1, from: "someone-else" })).toMatchObject({
      status: 403,
      body: { error: { code: "forbidden", field: "from" } },
    });
  });
});

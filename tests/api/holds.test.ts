import { beforeAll, describe, expect, test } from "vitest";
import { HOUR_MS } from "@/lib/domain/durations";
import { refusal, startOutlay, tally, times } from "../support";

let outlay;
beforeAll(async () => {
  outlay = await startOutlay();
  await outlay.freezeClock("2027-03-10T00:00:00Z");
});

const hold = async (agent, amount, rest = {}) => (await agent.pay(amount, { hold: true, ...rest })).body.id;
const settle = (agent, id, amount) => agent.post(`/decisions/${id}/settle`, { amount });
const refund = (id, body?) => outlay.admin.post(`/decisions/${id}/refund`, body);
const me = async (agent) => (await agent.get("/me")).body;
const eventually = (agent, id) => expect.poll(async () => (await agent.get(`/decisions/${id}`)).body);

describe("a hold", () => {
  test("is settled once at its real cost, and the rest is freed", async () => {
    const agent = await outlay.createAgent({ balance: 20, mandate: { dailyLimit: 10 } });
    const id = await hold(agent, 6);
    expect(await me(agent)).toMatchObject({ balance: "14.00", held: "6.00", remaining: "4.00" });

    expect((await settle(agent, id, 2.5)).body).toMatchObject({
      state: "settled",
      amount: "6.00",
      settledAmount: "2.50",
    });
    expect(await me(agent)).toMatchObject({ balance: "17.50", held: "0.00", remaining: "7.50" });
    expect(await settle(agent, id, 1)).toMatchObject(refusal(409, "already_closed"));
    expect(await agent.post(`/decisions/${id}/release`)).toMatchObject(refusal(409, "already_closed"));

    const entries = (await outlay.admin.get(`/decisions/${id}/entries`)).body.data;
    const own = `agent:${agent.handle}`;
    expect(entries.map(({ kind, from, to, amount }) => [kind, from, to, amount])).toEqual([
      ["hold", `${own}/balance`, `${own}/held`, "6.00"],
      ["settlement", `${own}/held`, "vendor:vendor.example", "2.50"],
      ["release", `${own}/held`, `${own}/balance`, "3.50"],
    ]);
  });

  test("never leaks, however it ends", async () => {
    const mandate = { totalLimit: 10, requireApprovalAbove: 0, approvalTimeoutSeconds: 60 };
    const agent = await outlay.createAgent({ mandate });
    const ids = await times(10, () => hold(agent, 1));
    for (const id of ids.slice(0, 3)) await outlay.admin.post(`/decisions/${id}/reject`);
    for (const id of ids.slice(3, 5)) await agent.post(`/decisions/${id}/cancel`);
    for (const id of ids.slice(5, 7)) {
      await outlay.admin.post(`/decisions/${id}/approve`);
      await agent.post(`/decisions/${id}/release`);
    }
    await outlay.advanceClock(60_000);

    await expect.poll(() => me(agent)).toMatchObject({ held: "0.00", remaining: "10.00", queuedCount: 0 });
    expect((await agent.get(`/decisions/${ids[9]}`)).body).toMatchObject({
      state: "released",
      reasons: ["approval_expired"],
    });
    await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { requireApprovalAbove: null });
    expect((await agent.pay(10)).status).toBe(200);
  });

  test("that nobody reports on is settled at its estimate, and one late report corrects it", async () => {
    const agent = await outlay.createAgent({ mandate: { totalLimit: 10 } });
    const [first, second] = [await hold(agent, 4), await hold(agent, 3)];
    await outlay.advanceClock(HOUR_MS);
    const estimate = { state: "settled", warnings: ["settled_at_estimate"] };
    await eventually(agent, first).toMatchObject({ ...estimate, settledAmount: "4.00" });
    await eventually(agent, second).toMatchObject(estimate);

    expect((await settle(agent, first, 1)).body).toMatchObject({ settledAmount: "1.00", warnings: [] });
    expect((await agent.post(`/decisions/${second}/release`)).body).toMatchObject({
      state: "released",
      remaining: "9.00",
    });
    expect(await settle(agent, first, 0)).toMatchObject(refusal(409, "already_closed"));
  });

  test("counts in the day that it was charged to", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 10, holdTimeoutSeconds: 200_000 } });
    const [held, paid] = [await hold(agent, 6), (await agent.pay(4)).body.id];
    await outlay.advanceClock(24 * HOUR_MS);
    await agent.pay(10);

    await settle(agent, held, 1);
    await refund(paid);
    expect(await me(agent)).toMatchObject({ remaining: "0.00", spent: { day: "10.00", total: "11.00" } });
  });
});

describe("a cost above the hold", () => {
  test("is recorded in full and flagged for a vendor", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 10 } });
    const { body } = await settle(agent, await hold(agent, 8), 10);
    expect(body).toMatchObject({
      settledAmount: "10.00",
      warnings: ["cost_exceeded_hold"],
      remaining: "0.00",
    });
    expect((await me(agent)).status).toBe("active");
  });

  test.each([
    ["been rejected", { mandate: { dailyLimit: 10 } }],
    ["been queued", { mandate: { requireApprovalAbove: 10 } }],
    ["overdrawn the balance", { balance: 10 }],
  ])("pauses the agent where the full cost would have %s", async (_, fields) => {
    const agent = await outlay.createAgent(fields);
    expect((await settle(agent, await hold(agent, 1), 11)).body.settledAmount).toBe("11.00");
    expect(await me(agent)).toMatchObject({
      status: "paused",
      statusNote: expect.stringContaining("$11.00"),
    });
  });

  test("pauses the agent even when the day that it broke is over", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 10, holdTimeoutSeconds: 200_000 } });
    await agent.pay(9);
    const id = await hold(agent, 1);
    await outlay.advanceClock(24 * HOUR_MS);
    await settle(agent, id, 5);
    expect((await me(agent)).status).toBe("paused");
  });

  test("is refused for an account in this ledger", async () => {
    const [payer, payee] = [await outlay.createAgent(), await outlay.createAgent()];
    const id = await hold(payer, 1, { to: `agent:${payee.handle}` });
    expect(await settle(payer, id, 2)).toMatchObject(refusal(400, "invalid_request", "amount"));
    expect((await me(payee)).earnings).toBe("0.00");
    await settle(payer, id, 0.75);
    expect((await me(payee)).earnings).toBe("0.75");
  });
});

describe("refunds", () => {
  test("never add up to more than was paid", async () => {
    const agent = await outlay.createAgent({ balance: 10, mandate: { dailyLimit: 10 } });
    const { id } = (await agent.pay(10)).body;
    expect(await refund(id, { amount: 11 })).toMatchObject(refusal(400, "invalid_request", "amount"));
    expect(tally(await times(5, () => refund(id, { amount: 3 })))).toEqual({
      approved: 3,
      invalid_request: 2,
    });

    expect((await refund(id)).body).toMatchObject({ state: "refunded", refundedAmount: "10.00" });
    expect(await refund(id)).toMatchObject(refusal(409, "already_closed"));
    expect(await me(agent)).toMatchObject({ balance: "10.00", remaining: "10.00" });
  });

  test("need a settled payment", async () => {
    const agent = await outlay.createAgent();
    expect(await refund(await hold(agent, 1))).toMatchObject(refusal(409, "not_settled"));
  });

  test("come out of the payee's account, and only as far as it reaches", async () => {
    const [payer, payee] = [await outlay.createAgent(), await outlay.createAgent({ balance: 0 })];
    const { id } = (await payer.pay(10, { to: `agent:${payee.handle}` })).body;
    await outlay.admin.post(`/agents/${payee.handle}/top-ups`, { amount: 6, fromEarnings: true });
    await payee.pay(3);

    expect(await refund(id)).toMatchObject(refusal(409, "insufficient_funds"));
    await refund(id, { amount: 5 });
    expect(await me(payee)).toMatchObject({ earnings: "0.00", balance: "2.00" });
  });
});

import {
  AuthenticationError,
  ConflictError,
  NotFoundError,
  type OutlayAdmin,
  UsageError,
  verifyWebhook,
} from "@outlay/sdk";
import BigNumber from "bignumber.js";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { type Outlay, startOutlay, startReceiver } from "../support";
import { adminSdk, agentSdk, createSdkAgent } from "../support/sdk";

let outlay: Outlay;
let admin: OutlayAdmin;

beforeAll(async () => {
  outlay = await startOutlay();
  admin = adminSdk(outlay);
});

const spend = (amount, to = "a") => ({ amount, to, purpose: "Data" });

describe("paying", () => {
  test("gives all three outcomes as values", async () => {
    const agent = await createSdkAgent(outlay, { dailyLimit: 100, requireApprovalAbove: 50 });
    expect((await agent.preview(spend(60))).wouldBe).toBe("queued");
    const statuses = [];
    for (const amount of [1, 60, 60]) statuses.push((await agent.pay(spend(amount))).status);
    expect(statuses).toEqual(["approved", "queued", "rejected"]);
  });

  test("takes an amount as a number, text or a BigNumber, exactly", async () => {
    const agent = await createSdkAgent(outlay, { totalLimit: "0.3000002" });
    for (const amount of [0.1, "$0.20", new BigNumber("1e-7"), 1e-7]) await agent.pay(spend(amount));
    expect(await agent.ledger()).toMatchObject({ totalSpentToday: "0.3000002", remaining: "0.00" });
  });

  test("settles, releases and cancels holds", async () => {
    const agent = await createSdkAgent(outlay, { requireApprovalAbove: 3 }, { balance: 10 });
    const [first, second, third] = await Promise.all(
      [2, 3, 4].map((amount) => agent.pay({ ...spend(amount), hold: true })),
    );
    await agent.settle(first.id, "1.25");
    await agent.release(second.id);
    await agent.cancel(third.id);
    expect(await agent.ledger()).toMatchObject({ held: "0.00", balance: "8.75" });
  });

  test("counts each run apart, whatever its script", async () => {
    const agent = await createSdkAgent(outlay, { perRunLimit: 1 });
    const run = agent.withRun("夜間 run");
    await run.pay(spend(1));
    expect((await run.pay(spend(1))).reasons).toEqual(["run_limit_exceeded"]);
    expect((await run.me()).remaining).toBe("0.00");
    expect((await agent.withRun().pay(spend(1))).status).toBe("approved");
  });

  test("pages by awaiting or by iterating", async () => {
    const agent = await createSdkAgent(outlay);
    const paid = [];
    for (let count = 0; count < 5; count++) paid.unshift((await agent.pay(spend(1))).id);
    expect((await agent.ledger({ limit: 2 })).calls).toHaveLength(2);

    for (const list of [agent.ledger({ limit: 2 }), agent.listDecisions({ limit: 2, since: new Date(0) })]) {
      const seen = [];
      for await (const { id } of list) seen.push(id);
      expect(seen).toEqual(paid);
    }
  });

  test("throws typed errors with the field and the request's id", async () => {
    const agent = await createSdkAgent(outlay);
    const invalid = {
      name: "InvalidRequestError",
      field: "amount",
      requestId: expect.stringMatching(/^req_/),
    };
    await expect(agent.pay(spend(NaN))).rejects.toMatchObject(invalid);
    await expect(agent.getDecision("../me")).rejects.toBeInstanceOf(NotFoundError);
    await expect(agentSdk(outlay, "wrong").me()).rejects.toBeInstanceOf(AuthenticationError);
  });
});

describe("guard", () => {
  test("holds the estimate while the work runs, and settles its real cost", async () => {
    const agent = await createSdkAgent(outlay);
    const outcome = await agent.guard(spend(5), async ({ reportCost }) => {
      reportCost("1.50");
      return (await agent.ledger()).held;
    });
    expect(outcome).toMatchObject({ status: "approved", value: "5.00", decision: { settledAmount: "1.50" } });
  });

  test("releases the hold of work that throws, unless it reported a cost", async () => {
    const agent = await createSdkAgent(outlay);
    const fail = (cost?) => (context) => {
      if (cost) context.reportCost(cost);
      throw new Error("Broken");
    };
    await expect(agent.guard(spend(5), fail())).rejects.toThrow("Broken");
    await expect(agent.guard(spend(5), fail(2))).rejects.toThrow("Broken");
    expect((await agent.ledger()).calls).toMatchObject([{ settledAmount: "2.00" }, { state: "released" }]);
  });

  test("keeps the work's value when its cost cannot be reported", async () => {
    const agent = await createSdkAgent(outlay);
    const outcome = await agent.guard(spend(5), ({ reportCost }) => (reportCost(-1), "done"));
    expect(outcome).toMatchObject({
      value: "done",
      settleError: { field: "amount" },
      decision: { state: "held" },
    });
  });

  test("runs nothing that is rejected, or still queued when the wait is over", async () => {
    const agent = await createSdkAgent(outlay, { perCallLimit: 10, requireApprovalAbove: 1 });
    const work = vi.fn();
    expect((await agent.guard(spend(11), work)).status).toBe("rejected");
    expect((await agent.guard(spend(5), work, { waitSeconds: 0.1 })).status).toBe("queued");
    expect(work).not.toHaveBeenCalled();
  });

  test("runs named work once, however many callers race", async () => {
    const agent = await createSdkAgent(outlay);
    const work = vi.fn();
    const outcomes = await Promise.all(
      [1, 2, 3].map(() => agent.guard(spend(5), work, { idempotencyKey: "job-1" })),
    );
    expect(outcomes.map(({ status }) => status).sort()).toEqual([
      "already_claimed",
      "already_claimed",
      "approved",
    ]);
    expect(work).toHaveBeenCalledOnce();
  });

  test("an approval of 60 to A covers neither 600 to A nor 60 to B, and covers itself once", async () => {
    const agent = await createSdkAgent(outlay, { requireApprovalAbove: 50 });
    const work = vi.fn();
    const { id } = (await agent.guard(spend(60), work)).decision;
    await admin.decisions.approve(id);

    for (const other of [spend(600), spend(60, "b")]) {
      await expect(agent.resume(id, other, work)).rejects.toMatchObject({ code: "claim_mismatch" });
    }
    expect(work).not.toHaveBeenCalled();
    expect((await agent.resume(id, spend(60), work)).status).toBe("approved");
    expect((await agent.resume(id, spend(60), work)).status).toBe("already_claimed");
    expect(work).toHaveBeenCalledOnce();
  });

  test("a wait ends when its signal aborts", async () => {
    const agent = await createSdkAgent(outlay, { requireApprovalAbove: 0 });
    const { id } = await agent.pay(spend(1));
    const waiting = agent.waitForDecision(id, { waitSeconds: Infinity, signal: AbortSignal.timeout(50) });
    await expect(waiting).rejects.toBeInstanceOf(DOMException);
  });
});

describe("the admin client", () => {
  test.each([
    ["hourly", "hourlyLimit"],
    ["daily", "dailyLimit"],
    ["run", "perRunLimit"],
  ])("a budget for the period %s sets %s", async (period, limit) => {
    const created = await admin.agents.create({
      handle: period,
      budget: { amount: 25, period, perCallLimit: 2 },
    });
    expect(created).toMatchObject({ balance: null, mandate: { [limit]: "25.00", perCallLimit: "2.00" } });
  });

  test.each([0, "$0.00", new BigNumber(0)])(
    "a budget of %s is a zero balance that a top-up unlocks",
    async (amount) => {
      const { handle, key } = await admin.agents.create({
        handle: `zero-${typeof amount}`,
        budget: { amount, period: "daily" },
      });
      const agent = agentSdk(outlay, key);
      expect((await agent.pay(spend(1))).reasons).toEqual(["insufficient_balance"]);
      await admin.agents.topUp(handle, 5);
      expect(await agent.pay(spend(1))).toMatchObject({ status: "approved", balance: "4.00" });
    },
  );

  test.each([
    [{ budget: { amount: 5, period: "weekly" } }, "hourly, daily or run"],
    [{ budget: { amount: 5, period: "daily", percallLimit: 1 } }, 'no field "percallLimit"'],
    [{ budget: { period: "daily" } }, "amount is required"],
    [{ budget: { amount: 5, period: "daily" }, mandate: { dailyLimit: 9 } }, "already sets dailyLimit"],
  ])("a mistake in %j drops no limit", async (fields, message) => {
    const creating = admin.agents.create({ handle: "mistaken", ...fields });
    await expect(creating).rejects.toThrow(message);
    await expect(creating).rejects.toBeInstanceOf(UsageError);
  });

  test("edits a mandate, refusing a stale version and a NaN that would remove a limit", async () => {
    const { handle, mandateVersion } = await admin.agents.create({
      handle: "edited",
      mandate: { dailyLimit: 5 },
    });
    await admin.agents.setMandate(
      handle,
      { expiresAt: new Date("2099-01-01") },
      { ifVersion: mandateVersion },
    );
    await expect(admin.agents.setMandate(handle, {}, { ifVersion: mandateVersion })).rejects.toBeInstanceOf(
      ConflictError,
    );
    await expect(admin.agents.setMandate(handle, { dailyLimit: NaN })).rejects.toMatchObject({
      field: "dailyLimit",
    });
    expect((await admin.agents.get(handle)).mandate).toMatchObject({
      dailyLimit: "5.00",
      expiresAt: "2099-01-01T00:00:00.000Z",
    });
  });

  test("takes an agent through its life", async () => {
    const { handle, key } = await admin.agents.create({
      handle: "früh",
      mandate: { requireApprovalAbove: 5 },
      balance: 20,
    });
    const agent = agentSdk(outlay, key);
    await admin.decisions.refund((await agent.pay(spend(3))).id, 1);
    const { id } = await agent.pay(spend(6));
    const [verdict] = await Promise.all([
      admin.decisions.wait(id),
      admin.decisions.reject(id, { note: "No" }),
    ]);
    expect(verdict.reviews).toMatchObject([{ verdict: "rejected", note: "No" }]);
    await admin.agents.withdraw(handle, 8);
    expect(await admin.agents.ledger(handle)).toMatchObject({ balance: "10.00", calls: [{ id }, {}] });

    expect((await admin.agents.pause(handle)).status).toBe("paused");
    expect((await admin.agents.resume(handle)).status).toBe("active");
    const rotated = agentSdk(outlay, (await admin.agents.rotateKey(handle)).key);
    await expect(agent.me()).rejects.toMatchObject({ code: "invalid_key" });
    await admin.agents.revoke(handle);
    await expect(rotated.me()).rejects.toMatchObject({ code: "agent_revoked" });
  });

  test("builds a team whose member makes a sub-agent", async () => {
    await admin.agents.createTeam({ handle: "team", budget: { amount: 10, period: "daily" } });
    const { key } = await admin.agents.create({
      handle: "lead",
      parent: "team",
      mandate: { canDelegate: true },
    });
    const child = await agentSdk(outlay, key).createSubAgent({
      handle: "child",
      budget: { amount: 50, period: "run" },
    });
    expect((await agentSdk(outlay, child.key).pay(spend(11))).details).toMatchObject([{ agent: "team" }]);
    expect((await admin.agents.list({ parent: "lead" })).data).toMatchObject([{ handle: "child" }]);
  });

  test("works both switches", async () => {
    const agent = await createSdkAgent(outlay);
    await admin.controls.set({ frozen: true });
    expect((await agent.pay(spend(1))).reasons).toEqual(["spending_frozen"]);
    await admin.controls.set({ frozen: false, reviewAll: true });
    expect((await agent.pay(spend(1))).status).toBe("queued");
    await admin.controls.set({ reviewAll: false });
    expect(await admin.controls.get()).toEqual({ frozen: false, reviewAll: false });
  });

  test("adds a webhook whose deliveries verify", async () => {
    const receiver = await startReceiver();
    const { id, secret } = await admin.webhooks.create({ url: receiver.url, events: ["decision.queued"] });
    const decision = await (
      await createSdkAgent(outlay, { requireApprovalAbove: 0 })
    ).pay({ ...spend(1), purpose: "Café ☕" });
    const [{ body, headers }] = await receiver.waitFor(1, (request) => request.body.includes(decision.id));

    expect(await verifyWebhook({ body, headers, secret })).toMatchObject({
      decisionId: decision.id,
      data: decision,
    });
    await admin.webhooks.delete(id);
    expect((await admin.webhooks.list()).data).toEqual([]);
  });
});

import { beforeAll, describe, expect, test } from "vitest";
import { createUser, refusal, startOutlay, tally, times } from "../support";

let outlay;
beforeAll(async () => {
  outlay = await startOutlay();
  await outlay.freezeClock("2027-03-10T12:00:00Z");
});

async function queue(mandate = {}, payment = {}) {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 50, ...mandate } });
  const { body } = await agent.pay(60, { to: "a", ...payment });
  expect(body.status).toBe("queued");
  return { agent, path: `/decisions/${body.id}` };
}
const edit = (agent, mandate) => outlay.admin.patch(`/agents/${agent.handle}/mandate`, mandate);

describe("a review", () => {
  test("wakes an agent that waits on another process", async () => {
    const replica = await outlay.replica();
    const { agent, path } = await queue({}, { hold: true });
    const waiting = replica.as(agent.key).get(`${path}?wait=60`);

    await outlay.admin.post(`${path}/approve`, { note: "Fine" });
    expect((await waiting).body).toMatchObject({
      status: "approved",
      state: "held",
      reviews: [{ note: "Fine" }],
    });
    await replica.stop();
  });

  test("that does not come leaves the wait with a queued answer", async () => {
    const { agent, path } = await queue();
    expect(await agent.get(`${path}?wait=0.2`)).toMatchObject({ status: 200, body: { status: "queued" } });
    expect(await agent.get(`${path}?wait=61`)).toMatchObject(refusal(400, "invalid_request", "wait"));
  });

  test("that rejects frees the hold, passes on its note, and is named to whoever comes second", async () => {
    const { agent, path } = await queue({ dailyLimit: 100 });
    const { body } = await outlay.admin.post(`${path}/reject`, { note: "Use the cached copy" });
    expect(body).toMatchObject({ state: "released", reasons: ["rejected_by_reviewer"], remaining: "100.00" });
    expect(body.details[0].message).toContain("Use the cached copy");

    const late = await outlay.admin.post(`${path}/approve`);
    expect(late).toMatchObject(refusal(409, "already_decided"));
    expect(late.body.error.message).toBe("OUTLAY_ADMIN_KEY already rejected this payment.");
    expect(await agent.post(`${path}/cancel`)).toMatchObject(refusal(409, "already_decided"));
  });

  test("has one winner in a race", async () => {
    const { path } = await queue();
    const answers = await times(10, (index) =>
      outlay.admin.post(`${path}/${index % 2 ? "approve" : "reject"}`),
    );
    expect(tally(answers).already_decided).toBe(9);
  });

  test.each([
    [{ dailyLimit: 59 }, "daily_limit_exceeded"],
    [{ blockedCounterparties: ["a"] }, "counterparty_not_allowed"],
    [{ expiresAt: "2027-01-01" }, "mandate_expired"],
  ])("cannot approve what no longer fits %j", async (change, code) => {
    const { agent, path } = await queue({ dailyLimit: 60 });
    await edit(agent, change);
    const answer = await outlay.admin.post(`${path}/approve`);
    expect(answer).toMatchObject(refusal(409, "no_longer_fits"));
    expect(answer.body.error.details).toMatchObject([{ code }]);
    expect((await agent.get(path)).body).toMatchObject({ status: "queued", reviews: [] });
  });

  test("moves the hold into the day of the approval", async () => {
    const { agent, path } = await queue({ dailyLimit: 100 });
    await outlay.advanceClock(13 * 3_600_000);
    const today = (await agent.pay(50)).body.id;
    expect(await outlay.admin.post(`${path}/approve`)).toMatchObject(refusal(409, "no_longer_fits"));

    await outlay.admin.post(`/decisions/${today}/refund`, { amount: 10 });
    expect((await outlay.admin.post(`${path}/approve`)).body).toMatchObject({
      status: "approved",
      remaining: "0.00",
    });
  });
});

describe("a claim", () => {
  test("needs an approval that matches, and succeeds once", async () => {
    const { agent, path } = await queue();
    const claim = (amount, to) => agent.post(`${path}/claim`, { amount, to });
    expect(await claim(60, "a")).toMatchObject(refusal(409, "not_approved"));

    await outlay.admin.post(`${path}/approve`);
    expect(await claim(600, "a")).toMatchObject(refusal(409, "claim_mismatch", "amount"));
    expect(await claim(60, "b")).toMatchObject(refusal(409, "claim_mismatch", "to"));
    expect(tally(await times(5, () => claim("60.00", " A ")))).toEqual({ approved: 1, already_claimed: 4 });
  });

  test("waits while the agent is paused", async () => {
    const { agent, path } = await queue();
    const claim = () => agent.post(`${path}/claim`, { amount: 60, to: "a" });
    await outlay.admin.post(`${path}/approve`);
    await outlay.admin.post(`/agents/${agent.handle}/pause`);
    expect(await claim()).toMatchObject(refusal(409, "no_longer_fits"));
    await outlay.admin.post(`/agents/${agent.handle}/resume`);
    expect((await claim()).status).toBe(200);
  });
});

describe("review at scale", () => {
  test("above the second threshold, two different people must approve", async () => {
    const [first, second] = [await createUser(outlay, "reviewer"), await createUser(outlay, "admin")];
    const { path } = await queue({ requireTwoApprovalsAbove: 55 });
    expect(await outlay.admin.post(`${path}/approve`)).toMatchObject(refusal(403, "forbidden"));

    expect((await first.post(`${path}/approve`)).body).toMatchObject({
      status: "queued",
      approvalsNeeded: 2,
    });
    expect(await first.post(`${path}/approve`)).toMatchObject(refusal(409, "already_decided"));
    const { body } = await second.post(`${path}/approve`);
    expect(body.status).toBe("approved");
    expect(body.reviews).toHaveLength(2);
  });

  test("an unlisted counterparty can go to review, and an admin can add it with the approval", async () => {
    const mandate = {
      allowedCounterparties: ["b"],
      blockedCounterparties: ["c"],
      reviewUnlistedCounterparties: true,
    };
    const { agent, path } = await queue({ ...mandate, requireApprovalAbove: null });
    expect((await agent.pay(1, { to: "c" })).body.status).toBe("rejected");

    const reviewer = await createUser(outlay, "reviewer");
    expect(await reviewer.post(`${path}/approve`, { addCounterparty: true })).toMatchObject(
      refusal(403, "forbidden"),
    );
    const { body } = await outlay.admin.post(`${path}/approve`, { addCounterparty: true });
    expect(body).toMatchObject({ status: "approved", mandateVersion: 2 });
    expect((await agent.pay(1, { to: "a" })).status).toBe(200);
  });

  test("one switch sends everything to review, and one freezes it", async () => {
    const [agent, reviewer] = [await outlay.createAgent(), await createUser(outlay, "reviewer")];
    await reviewer.patch("/controls", { reviewAll: true });
    const { body: queued } = await agent.pay(0.01);
    expect(queued).toMatchObject({ status: "queued", details: [{ rule: "reviewAll" }] });

    await reviewer.patch("/controls", { frozen: true });
    expect((await agent.pay(0.01)).body.reasons).toEqual(["spending_frozen"]);
    expect(await reviewer.post(`/decisions/${queued.id}/approve`)).toMatchObject(
      refusal(409, "no_longer_fits"),
    );
    expect(await reviewer.patch("/controls", { frozen: false })).toMatchObject(refusal(403, "forbidden"));

    await outlay.admin.patch("/controls", { frozen: false, reviewAll: false });
    expect((await agent.pay(0.01)).status).toBe(200);
  });
});

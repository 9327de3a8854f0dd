import { beforeAll, describe, expect, test } from "vitest";
import { refusal, startOutlay, times } from "../support";

let outlay;
let admin;
beforeAll(async () => {
  outlay = await startOutlay();
  admin = outlay.admin;
});

const me = async (agent) => (await agent.get("/me")).body;
const act = (agent, action, body?) => admin.post(`/agents/${agent.handle}/${action}`, body);

describe("an agent", () => {
  test("is known by its handle in any spelling, and its key is shown once and stored hashed", async () => {
    const created = await admin.post("/agents", {
      handle: " Agent:Cafe\u0301-Bot ",
      mandate: { dailyLimit: "$1,250.00" },
    });
    expect(created).toMatchObject({
      status: 201,
      body: {
        handle: "café-bot",
        status: "active",
        balance: null,
        earnings: "0.00",
        mandate: { dailyLimit: "1250.00" },
      },
    });
    const read = await admin.get(`/agents/${encodeURIComponent("CAFÉ-bot")}`);
    expect(read.body.handle).toBe("café-bot");
    expect(read.body).not.toHaveProperty("key");
    expect(JSON.stringify(await outlay.sql("SELECT * FROM api_keys"))).not.toContain(
      created.body.key.slice(-24),
    );
    expect(await admin.post("/agents", { handle: "CAFÉ-BOT" })).toMatchObject(
      refusal(409, "handle_taken", "handle"),
    );
  });

  test("reaches nothing of another agent's", async () => {
    const [agent, other] = [await outlay.createAgent(), await outlay.createAgent()];
    const path = `/decisions/${(await other.pay(1, { hold: true })).body.id}`;
    const answers = await Promise.all([
      agent.get(path),
      agent.get(`/agents/${other.handle}/ledger`),
      agent.post(`${path}/claim`, { amount: 1, to: "vendor.example" }),
      agent.post(`${path}/settle`, { amount: 0 }),
      agent.post(`${path}/release`),
      agent.post(`${path}/cancel`),
    ]);
    for (const answer of answers) expect(answer).toMatchObject(refusal(404, "not_found"));
    expect((await agent.get(`/decisions?agent=${other.handle}`)).body.data).toEqual([]);
    expect((await agent.get("/decisions")).body.data).toEqual([]);
  });

  test("lists its decisions newest first, in pages and by filter", async () => {
    const agent = await outlay.createAgent({ mandate: { perCallLimit: 4 } });
    for (const amount of [1, 2, 3, 4, 5]) {
      await agent.pay(amount, {
        to: `v${amount % 2}`,
        runId: `r${amount}`,
        purpose: `Step ${amount}0% done`,
      });
    }
    const amounts = async (query) =>
      (await agent.get(`/decisions?${query}`)).body.data.map(({ amount }) => +amount);
    const { nextCursor } = (await agent.get("/decisions?limit=2")).body;

    expect(await amounts(`limit=2&cursor=${nextCursor}`)).toEqual([3, 2]);
    expect(await amounts("status=rejected")).toEqual([5]);
    expect(await amounts("to=V0")).toEqual([4, 2]);
    expect(await amounts("runId=r3")).toEqual([3]);
    expect(await amounts("search=STEP+20%25")).toEqual([2]);
    expect(await amounts("search=s%25e")).toEqual([]);
    expect(await amounts("until=2020-01-01")).toEqual([]);
  });
});

describe("a mandate edit", () => {
  test("keeps what it omits, makes a version, and is refused when stale", async () => {
    const agent = await outlay.createAgent({
      mandate: { dailyLimit: 50, perCallLimit: 5, timeZone: "Asia/Tokyo" },
    });
    const path = `/agents/${agent.handle}/mandate`;
    const etag = (await admin.get(`/agents/${agent.handle}`)).headers.get("etag");

    const edit = { perCallLimit: null, allowedCounterparties: "OpenAI, Stripe" };
    expect((await admin.patch(path, edit, { "If-Match": etag })).body).toMatchObject({
      mandateVersion: 2,
      mandate: {
        dailyLimit: "50.00",
        perCallLimit: null,
        timeZone: "Asia/Tokyo",
        allowedCounterparties: ["openai", "stripe"],
      },
    });
    expect(await admin.patch(path, { dailyLimit: 1 }, { "If-Match": etag })).toMatchObject(
      refusal(412, "stale_version"),
    );

    const versions = (await admin.get(`${path}/versions`)).body.data;
    expect(versions.map(({ mandate }) => mandate.perCallLimit)).toEqual([null, "5.00"]);
    const [audited] = (await admin.get(`/audit?target=agent:${agent.handle}`)).body.data;
    expect(audited.detail.changes.perCallLimit).toEqual({ from: "5.00", to: null });
  });
});

describe("a balance", () => {
  test("of zero is unlocked by a top-up, and can be withdrawn", async () => {
    const agent = await outlay.createAgent({ balance: 0 });
    expect((await agent.pay(1)).body.reasons).toEqual(["insufficient_balance"]);
    await act(agent, "top-ups", { amount: "12,50" });
    expect((await agent.pay(2.5)).body).toMatchObject({
      status: "approved",
      balance: "10.00",
      remaining: "10.00",
    });

    expect(await act(agent, "withdrawals", { amount: 11 })).toMatchObject(
      refusal(409, "insufficient_funds", "amount"),
    );
    expect((await act(agent, "withdrawals", { amount: 10 })).body.balance).toBe("0.00");
  });

  test("does not gain from a hold that was opened before it existed", async () => {
    const agent = await outlay.createAgent();
    const { id } = (await agent.pay(100, { hold: true })).body;
    await act(agent, "top-ups", { amount: 1 });
    expect((await agent.post(`/decisions/${id}/release`)).body.balance).toBe("1.00");
  });
});

describe("paying another agent", () => {
  test("adds to earnings, which stay locked until an admin moves them", async () => {
    const [payer, payee] = [
      await outlay.createAgent({ balance: 10 }),
      await outlay.createAgent({ balance: 0 }),
    ];
    expect((await payer.pay(4, { to: `Agent:${payee.handle}` })).body.balance).toBe("6.00");
    expect((await payee.pay(1)).body.reasons).toEqual(["insufficient_balance"]);

    expect((await act(payee, "top-ups", { amount: 5, fromEarnings: true })).status).toBe(409);
    await act(payee, "top-ups", { amount: 3, fromEarnings: true });
    expect(await me(payee)).toMatchObject({ balance: "3.00", earnings: "1.00" });
  });

  test("can be spent at once with spendEarnings, and a release puts it back as earnings", async () => {
    const payee = await outlay.createAgent({ balance: 1, mandate: { spendEarnings: true } });
    await (await outlay.createAgent()).pay(4, { to: `agent:${payee.handle}` });
    const { id } = (await payee.pay(3, { hold: true })).body;
    expect(await me(payee)).toMatchObject({ balance: "0.00", earnings: "2.00", remaining: "2.00" });
    await payee.post(`/decisions/${id}/release`);
    expect(await me(payee)).toMatchObject({ balance: "1.00", earnings: "4.00" });
  });

  test("needs an open account that is not its own", async () => {
    const [agent, gone] = [await outlay.createAgent(), await outlay.createAgent()];
    await act(gone, "revoke");
    for (const to of ["agent:nobody", "merchant:nobody", `agent:${gone.handle}`]) {
      expect((await agent.pay(1, { to })).body.reasons).toEqual(["counterparty_not_found"]);
    }
    expect((await agent.pay(1, { to: `agent:${agent.handle}` })).body.reasons).toEqual([
      "counterparty_not_allowed",
    ]);
  });
});

describe("stopping an agent", () => {
  test("by pausing is reversible", async () => {
    const agent = await outlay.createAgent();
    await act(agent, "pause");
    expect(await agent.pay(1)).toMatchObject({ status: 402, body: { reasons: ["agent_paused"] } });
    await act(agent, "resume");
    expect((await agent.pay(1)).status).toBe(200);
  });

  test("by revoking is final, holds on every process, and rejects its queue", async () => {
    const replica = await outlay.replica();
    const [agent, other] = [
      await outlay.createAgent({ mandate: { requireApprovalAbove: 1 } }),
      await outlay.createAgent(),
    ];
    const elsewhere = replica.as(agent.key);
    const queued = await times(3, (run) =>
      elsewhere.post("/pay", { amount: 2, to: "a", purpose: "Big", runId: `r${run}` }),
    );

    expect((await act(agent, "revoke")).body).toMatchObject({
      status: "revoked",
      held: "0.00",
      queuedCount: 0,
    });
    for (const answer of [
      await elsewhere.post("/pay", "{"),
      await agent.pay(1),
      await elsewhere.get("/me"),
    ]) {
      expect(answer).toMatchObject(refusal(401, "agent_revoked"));
    }
    expect((await admin.get(`/decisions/${queued[0].body.id}`)).body.reasons).toEqual(["agent_revoked"]);
    expect((await other.pay(1)).status).toBe(200);

    expect((await act(agent, "revoke")).status).toBe(200);
    for (const action of ["resume", "pause", "rotate-key"])
      expect((await act(agent, action)).status).toBe(409);
    await replica.stop();
  });

  test("by rotating its key ends the old one at once, or after a grace period", async () => {
    const agent = await outlay.createAgent();
    await agent.pay(1);
    const second = outlay.as((await act(agent, "rotate-key", { graceSeconds: 3600 })).body.key);
    const pay = (client) => client.post("/pay", { amount: 1, to: "a", purpose: "Again" });
    expect((await pay(agent)).status).toBe(200);

    await outlay.advanceClock(3_600_000);
    expect(await pay(agent)).toMatchObject(refusal(401, "invalid_key"));
    expect((await pay(second)).status).toBe(200);
    await act(agent, "rotate-key");
    expect(await pay(second)).toMatchObject(refusal(401, "invalid_key"));
  });
});

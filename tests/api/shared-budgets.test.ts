import { beforeAll, describe, expect, test } from "vitest";
import { refusal, startOutlay, tally, times } from "../support";

let outlay;
let made = 0;
beforeAll(async () => {
  outlay = await startOutlay({ clock: "2027-03-10T12:00:00Z" });
});

const read = async (agent) => (await outlay.admin.get(`/agents/${agent.handle}`)).body;
const act = (agent, action, body?) => outlay.admin.post(`/agents/${agent.handle}/${action}`, body);
const tryToDelegate = (parent, fields = {}) =>
  parent.post("/agents", { handle: `sub-${made++}`, mandate: {}, ...fields });

async function delegate(parent, mandate = {}) {
  const { status, body } = await tryToDelegate(parent, { mandate });
  expect(status).toBe(201);
  const client = outlay.as(body.key);
  const pay = (amount, rest = {}) => client.post("/pay", { amount, to: "a", purpose: "Delegated", ...rest });
  return { handle: body.handle, pay, ...client };
}

describe("a team", () => {
  test("has no key, shares its limits and balance, and is named when it refuses", async () => {
    const team = await outlay.createAgent({
      team: true,
      balance: 100,
      mandate: { dailyLimit: 10, requireApprovalAbove: 5 },
    });
    const [first, second] = await times(2, () =>
      outlay.createAgent({ parent: team.handle, mandate: { dailyLimit: 8 } }),
    );
    expect(team.key).toBeNull();

    expect((await first.pay(4)).body).toMatchObject({
      status: "approved",
      remaining: "4.00",
      balance: "96.00",
    });
    expect((await second.pay(6)).body).toMatchObject({ status: "queued", details: [{ agent: team.handle }] });
    expect((await second.pay(3)).body).toMatchObject({
      reasons: ["daily_limit_exceeded"],
      details: [{ agent: second.handle }, { agent: team.handle }],
    });
    expect(await read(team)).toMatchObject({ balance: "90.00", held: "6.00", spent: { day: "4.00" } });
  });

  test("is paused and revoked as a whole tree", async () => {
    const team = await outlay.createAgent({ team: true });
    const lead = await outlay.createAgent({ parent: team.handle, mandate: { canDelegate: true } });
    const helper = await delegate(lead, { requireApprovalAbove: 1 });
    const { id } = (await helper.pay(2, { runId: "job" })).body;

    await act(team, "pause");
    expect((await helper.pay(1)).body.details).toMatchObject([{ code: "agent_paused", agent: team.handle }]);
    expect(await read(helper)).toMatchObject({ status: "paused", pausedThrough: team.handle });
    expect((await outlay.admin.get(`/agents?status=paused&parent=${lead.handle}`)).body.data).toHaveLength(1);
    expect(await act(helper, "resume")).toMatchObject(refusal(409, "conflict"));

    expect((await act(team, "revoke")).body.held).toBe("0.00");
    for (const agent of [lead, helper])
      expect(await agent.pay(1)).toMatchObject(refusal(401, "agent_revoked"));
    expect((await outlay.admin.get(`/decisions/${id}`)).body.reasons).toEqual(["agent_revoked"]);
    expect((await outlay.admin.post("/agents", { handle: "late", parent: team.handle })).status).toBe(409);
  });
});

describe("a sub-agent", () => {
  test("needs canDelegate all the way up, and can be given no balance or other parent", async () => {
    const [plain, parent] = [
      await outlay.createAgent(),
      await outlay.createAgent({ mandate: { canDelegate: true } }),
    ];
    expect(await tryToDelegate(plain)).toMatchObject(refusal(403, "forbidden"));
    expect(await tryToDelegate(parent, { balance: 5 })).toMatchObject(refusal(403, "forbidden", "balance"));
    expect(await tryToDelegate(parent, { parent: plain.handle })).toMatchObject(
      refusal(403, "forbidden", "parent"),
    );

    const child = await delegate(parent, { canDelegate: true });
    await outlay.admin.patch(`/agents/${parent.handle}/mandate`, { canDelegate: false });
    expect(await tryToDelegate(child)).toMatchObject(refusal(403, "forbidden"));
  });

  test("cannot spend more, or more freely, than its parent", async () => {
    const mandate = { canDelegate: true, perCallLimit: 5, perRunLimit: 6, allowedCounterparties: ["a"] };
    const parent = await outlay.createAgent({ balance: 7, mandate });
    const child = await delegate(parent, { perCallLimit: 1000, reviewUnlistedCounterparties: true });
    await parent.pay(4, { to: "a", runId: "job" });

    expect((await child.pay(6, { to: "b", runId: "job" })).body.reasons).toEqual([
      "per_call_limit_exceeded",
      "run_limit_exceeded",
      "counterparty_not_allowed",
      "insufficient_balance",
    ]);
  });

  test("that overruns a hold pauses the agent that made it", async () => {
    const parent = await outlay.createAgent({ mandate: { canDelegate: true, perCallLimit: 1 } });
    const child = await delegate(parent);
    await child.post(`/decisions/${(await child.pay(1, { hold: true })).body.id}/settle`, { amount: 50 });
    expect((await read(parent)).status).toBe("paused");
  });

  test("is bounded in depth and in number", async () => {
    const root = await outlay.createAgent({ mandate: { canDelegate: true } });
    let deepest = root;
    for (let level = 2; level <= 5; level++) deepest = await delegate(deepest, { canDelegate: true });
    expect(await tryToDelegate(deepest)).toMatchObject(refusal(400, "invalid_request", "parent"));

    for (let round = 0; round < 23; round++) await times(4, () => delegate(root));
    expect(tally(await times(8, () => tryToDelegate(root)))).toEqual({ active: 4, forbidden: 4 });
  });

  test("is shown when its maker's key is rotated, and can be revoked with it", async () => {
    const parent = await outlay.createAgent({ mandate: { canDelegate: true } });
    const [child, placed] = [await delegate(parent), await outlay.createAgent({ parent: parent.handle })];
    expect((await outlay.admin.get(`/agents/${parent.handle}/keys`)).body.data).toMatchObject([
      { subAgents: [child.handle] },
    ]);

    expect((await act(parent, "rotate-key")).body.subAgents).toEqual([child.handle]);
    expect((await child.pay(1)).status).toBe(200);
    await act(parent, "rotate-key", { revokeSubAgents: true });
    expect(await child.pay(1)).toMatchObject(refusal(401, "agent_revoked"));
    expect((await placed.pay(1)).status).toBe(200);
  });
});

import { request } from "node:http";
import { beforeAll, describe, expect, test } from "vitest";
import { createUser, type Outlay, startOutlay } from "../support";
import { connectMcp, REVISIONS } from "../support/mcp";

const payment = { amount: "1.50", to: "vendor.example", purpose: "A report" };
const ping = { jsonrpc: "2.0", id: 1, method: "ping" };
const accept = { accept: "application/json, text/event-stream" };

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

describe.each(REVISIONS)("the official client of %s", (revision) => {
  async function connect(mandate: object = {}) {
    const agent = await outlay.createAgent({ mandate });
    return { agent, mcp: await connectMcp(outlay, agent, revision) };
  }

  test("lists tools that state their cost, and none that loosens anything", async () => {
    const { mcp } = await connect();
    expect(mcp.revision).toBe(revision);
    const { tools } = await mcp.client.listTools();
    expect(
      Object.fromEntries(tools.map((tool) => [tool.name, tool.description?.split("Cost: ")[1]])),
    ).toEqual({
      outlay_pay: "The amount that you ask for, if it is approved.",
      outlay_budget: "Free.",
      outlay_decision: "Free.",
      outlay_claim: "Free.",
      outlay_settle: "The real cost, in place of the amount held.",
      outlay_release: "Free.",
      outlay_cancel: "Free.",
      outlay_ledger: "Free.",
      outlay_cookie: "Free.",
      directory_search: "Free.",
      directory_add: "$0.50.",
      directory_edit: "$0.10.",
      directory_delete: "Free.",
    });
    const required = (name: string) => tools.find((tool) => tool.name === name)?.inputSchema.required;
    expect(required("outlay_pay")).toEqual(["amount", "to", "purpose"]);
    expect(required("directory_add")).toEqual(["url", "name", "description", "thumbnail", "thumbnailMime"]);
    expect(JSON.stringify(tools)).not.toContain("$ref");
  });

  test("pays, and sees the same decision, budget and ledger as the API", async () => {
    const { agent, mcp } = await connect({ dailyLimit: 10 });
    const { structuredContent } = await mcp.client.callTool({ name: "outlay_pay", arguments: payment });
    const { nextStep, ...decision } = structuredContent as { nextStep: string; id: string };
    expect(nextStep).toMatch(/^Approved/);
    expect(decision).toMatchObject({ status: "approved", state: "settled", remaining: "8.50" });
    expect(decision).toEqual((await agent.get(`/decisions/${decision.id}`)).body);
    expect(await mcp.call("outlay_budget")).toEqual((await agent.get("/me")).body);
    expect(await mcp.call("outlay_ledger", { limit: 5 })).toMatchObject({
      totalSpentToday: "1.50",
      calls: [decision],
    });
  });

  test("gets queued, waits, claims once and settles", async () => {
    const { mcp } = await connect({ dailyLimit: 10, requireApprovalAbove: 1 });
    const queued = await mcp.call("outlay_pay", { ...payment, hold: true });
    expect(queued).toMatchObject({ status: "queued", nextStep: expect.stringContaining("outlay_decision") });
    expect(queued.isError).toBeUndefined();
    const { id } = queued;
    const claim = { id, amount: payment.amount, to: payment.to };
    expect((await mcp.call("outlay_claim", claim)).error.code).toBe("not_approved");

    const waiting = mcp.call("outlay_decision", { id, wait: 50 });
    expect((await mcp.call("outlay_decision", { id, wait: 0.2 })).status).toBe("queued");
    await outlay.admin.post(`/decisions/${id}/approve`);
    expect(await waiting).toMatchObject({
      status: "approved",
      nextStep: expect.stringContaining("outlay_claim"),
    });

    expect((await mcp.call("outlay_claim", { ...claim, amount: 15 })).error.code).toBe("claim_mismatch");
    expect((await mcp.call("outlay_claim", claim)).nextStep).toContain("outlay_settle");
    expect((await mcp.call("outlay_claim", claim)).error.code).toBe("already_claimed");
    expect(await mcp.call("outlay_settle", { id, amount: "$1.20" })).toMatchObject({
      state: "settled",
      settledAmount: "1.20",
      remaining: "8.80",
    });
  });

  test("gets a rejection as a result that names the limit", async () => {
    const { mcp } = await connect({ dailyLimit: 1 });
    const rejected = await mcp.call("outlay_pay", payment);
    expect(rejected).toMatchObject({ status: "rejected", reasons: ["daily_limit_exceeded"] });
    expect(rejected.isError).toBeUndefined();
    expect(rejected.nextStep).toContain(rejected.details[0].message);
  });

  test("releases a hold and withdraws a queued payment", async () => {
    const { mcp } = await connect({ dailyLimit: 10, requireApprovalAbove: 2 });
    const held = await mcp.call("outlay_pay", { ...payment, hold: true });
    const queued = await mcp.call("outlay_pay", { ...payment, amount: 5 });
    expect((await mcp.call("outlay_budget")).remaining).toBe("3.50");
    expect((await mcp.call("outlay_release", { id: held.id })).state).toBe("released");
    expect((await mcp.call("outlay_cancel", { id: queued.id })).reasons).toEqual(["cancelled"]);
    expect((await mcp.call("outlay_budget")).remaining).toBe("10.00");
  });

  test("is charged once for one idempotency key, which it shares with the API", async () => {
    const { agent, mcp } = await connect();
    const keyed = { ...payment, idempotencyKey: "k1" };
    const answers = await Promise.all([1, 2, 3].map(() => mcp.call("outlay_pay", keyed)));
    const overHttp = await agent.post("/pay", payment, { "Idempotency-Key": "k1" });
    expect(answers.map(({ id }) => id)).toEqual(Array(3).fill(overHttp.body.id));
    expect((await mcp.call("outlay_ledger")).totalSpentToday).toBe("1.50");
    expect((await mcp.call("outlay_pay", { ...keyed, amount: 2 })).error).toMatchObject({
      code: "idempotency_conflict",
      field: "idempotencyKey",
    });
  });

  test.each([
    [{ amount: -5 }],
    [{ amount: "1,250" }],
    [{ amount: undefined }],
    [{ ammount: 1 }],
    [{ hold: "yes" }],
    [{ purpose: "a\0b" }],
    [{ metadata: { note: "\0" } }],
  ])("refuses %j in the API's words", async (fault) => {
    const { agent, mcp } = await connect();
    const { status, body } = await agent.post("/pay", { ...payment, ...fault });
    expect(status).toBe(400);
    expect(await mcp.call("outlay_pay", { ...payment, ...fault })).toEqual({
      isError: true,
      error: { ...body.error, requestId: expect.any(String) },
    });
    expect((await mcp.call("outlay_ledger")).calls).toEqual([]);
  });

  test("takes half an emoji and null for an omitted field, and bounds the arguments", async () => {
    const { mcp } = await connect();
    const paid = await mcp.call("outlay_pay", { ...payment, purpose: "Cut \ud83d", idempotencyKey: null });
    expect(paid).toMatchObject({ status: "approved", purpose: "Cut \ufffd" });
    const bulky = { ...payment, metadata: { note: "x".repeat(70_000) } };
    expect((await mcp.call("outlay_pay", bulky)).error.code).toBe("too_large");
    await expect(mcp.call("outlay_approve")).rejects.toThrow('There is no tool "outlay_approve"');
  });

  test("sees no other agent's decision, and is shut out by a revoke", async () => {
    const [{ agent, mcp }, other] = [await connect(), await outlay.createAgent()];
    const { id } = (await other.pay(1, { hold: true })).body;
    for (const name of ["outlay_decision", "outlay_release"])
      expect((await mcp.call(name, { id })).error.code).toBe("not_found");
    await outlay.admin.post(`/agents/${agent.handle}/revoke`);
    await expect(mcp.call("outlay_budget")).rejects.toThrow(/revoked/);
  });

  test("takes the run from a header", async () => {
    const agent = await outlay.createAgent();
    const mcp = await connectMcp(outlay, agent, revision, { "Outlay-Run-Id": "nightly" });
    expect((await mcp.call("outlay_pay", payment)).runId).toBe("nightly");
  });
});

test("only an agent's key opens /mcp", async () => {
  const statusWith = async (key?: string, headers = {}) =>
    (await outlay.http(key).post("/mcp", ping, { ...accept, ...headers })).status;
  expect(await statusWith((await outlay.createAgent()).key)).toBe(200);
  expect(await statusWith()).toBe(401);
  expect(await statusWith("outlay_agent_unknown")).toBe(401);
  expect(await statusWith(outlay.adminKey)).toBe(403);
  expect(await statusWith(undefined, (await createUser(outlay, "admin")).headers)).toBe(401);
});

test.each([
  [{ host: "elsewhere.example" }, 403],
  [{ origin: "https://elsewhere.example" }, 403],
  [{ origin: "null" }, 403],
  [{ host: "localhost:3000", origin: "http://localhost:6274" }, 200],
  [{ host: "192.0.2.7:3000" }, 200],
])("a request with the headers %j answers %i", async (names, expected) => {
  const { key } = await outlay.createAgent();
  const headers = { ...accept, ...names, "content-type": "application/json", authorization: `Bearer ${key}` };
  const status = await new Promise((resolve, reject) => {
    request(`${outlay.url}/mcp`, { method: "POST", headers }, (answer) => resolve(answer.resume().statusCode))
      .on("error", reject)
      .end(JSON.stringify(ping));
  });
  expect(status).toBe(expected);
});

test("broken JSON is a JSON-RPC parse error, and an oversized body a 413", async () => {
  const http = outlay.http((await outlay.createAgent()).key);
  expect(await http.post("/mcp", '{"jsonrpc":', accept)).toMatchObject({
    status: 400,
    body: { error: { code: -32700 } },
  });
  expect((await http.post("/mcp", { ...ping, params: { pad: "x".repeat(2_200_000) } }, accept)).status).toBe(
    413,
  );
});

test("text that is not UTF-8 is read by its declared charset, and otherwise refused", async () => {
  const agent = await outlay.createAgent();
  const params = { name: "outlay_pay", arguments: { ...payment, to: "café.example" } };
  const latin1 = Buffer.from(JSON.stringify({ ...ping, method: "tools/call", params }), "latin1");
  const http = outlay.http(agent.key);
  expect((await http.post("/mcp", latin1, accept)).body.error.message).toContain("not valid UTF-8");
  await http.post("/mcp", latin1, { ...accept, "content-type": "application/json; charset=iso-8859-1" });
  expect((await agent.get("/decisions")).body.data).toMatchObject([{ to: "café.example" }]);
});

test("SKILL.md has front matter, this address, and a row for each tool at today's price", async () => {
  const own = await startOutlay();
  await own.admin.patch("/directory/settings", { addPrice: "1.25", editPrice: 0 });
  const { headers, body } = await own.http().get("/SKILL.md");
  expect(headers.get("content-type")).toBe("text/markdown; charset=utf-8");
  const description = /^---\nname: outlay\ndescription: (".+")\n---\n/.exec(body)?.[1];
  expect(JSON.parse(description!)).toContain(own.url);
  expect(body).toContain(`${own.url}/mcp`);

  const { tools } = await (await connectMcp(own, await own.createAgent())).client.listTools();
  const rows = [...body.matchAll(/^\| `(\w+)` \| (.+?) \|/gm)].map(([, name, cost]) => [name, `${cost}.`]);
  expect(rows).toEqual(tools.map(({ name, description }) => [name, description?.split("Cost: ")[1]]));
  expect(Object.fromEntries(rows)).toMatchObject({ directory_add: "$1.25.", directory_edit: "Free." });
});

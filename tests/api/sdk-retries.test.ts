import {
  ConnectionError,
  Outlay as AgentClient,
  RateLimitError,
  TimeoutError,
  UnavailableError,
} from "@outlay/sdk";
import { beforeAll, expect, test } from "vitest";
import { type Outlay, startOutlay, startReceiver } from "../support";
import { adminSdk, agentSdk } from "../support/sdk";

const payment = { amount: 1, to: "vendor", purpose: "Data" };
const AT_ONCE = { "retry-after": "0" };

let outlay: Outlay;

beforeAll(async () => {
  outlay = await startOutlay({ cuttable: true });
});

/**
 * Stands between the SDK and Outlay, taking one step for each request. "drop" and "garble" pass the request on
 * and lose the answer, "hang" never answers, and [status, headers] answers without asking Outlay.
 */
async function startRelay(steps) {
  const relay = await startReceiver(async ({ path, headers, body }, response) => {
    const step = steps.shift();
    if (step === "hang") return;
    if (Array.isArray(step)) return void response.writeHead(...step).end("<html>");
    const answer = await fetch(outlay.url + path, { method: "POST", headers, body });
    const text = await answer.text();
    if (step === "drop") response.destroy();
    else if (step === "garble") response.writeHead(502, AT_ONCE).end();
    else response.writeHead(answer.status).end(text);
  });
  return { ...relay, keys: () => relay.requests.map(({ headers }) => headers["idempotency-key"]) };
}

async function through(steps, options = {}) {
  const [relay, direct] = await Promise.all([
    startRelay(steps),
    outlay.createAgent({ mandate: { dailyLimit: 1 } }),
  ]);
  return { relay, direct, agent: agentSdk(outlay, direct.key, { baseUrl: relay.url, ...options }) };
}

test("ten lost answers make one decision and one charge", async () => {
  const { relay, direct, agent } = await through(["drop", "drop", ...Array(8).fill("garble")], {
    maxRetries: 10,
  });
  const { id, status } = await agent.pay(payment);
  expect([status, relay.keys().length, new Set(relay.keys()).size]).toEqual(["approved", 11, 1]);
  expect((await direct.get("/decisions")).body.data).toMatchObject([{ id }]);
});

test("a claim survives its own lost answer, and a second claim is still refused", async () => {
  const { direct, agent } = await through(["drop"]);
  const { id } = (await direct.pay(1, { to: "vendor", hold: true })).body;
  expect((await agent.claim(id, payment)).claimedAt).not.toBeNull();
  await expect(agent.claim(id, payment)).rejects.toMatchObject({ code: "already_claimed" });
});

test("a refusal is one request, and says which limit, what is left and when it resets", async () => {
  const { relay, agent } = await through([]);
  const { details } = await agent.pay({ ...payment, amount: 2 });
  expect(details).toMatchObject([
    { code: "daily_limit_exceeded", remaining: "1.00", resetsAt: expect.stringMatching(/T00:00:00/) },
  ]);
  expect(relay.requests).toHaveLength(1);
});

test("a request that is unsafe to repeat is retried only after a 429", async () => {
  const { handle } = await outlay.createAgent();
  const relay = await startRelay([[429, AT_ONCE], "drop"]);
  await expect(adminSdk(outlay, { baseUrl: relay.url }).agents.rotateKey(handle)).rejects.toBeInstanceOf(
    ConnectionError,
  );
  expect(relay.requests).toHaveLength(2);
});

test("a very long Retry-After is passed on", async () => {
  const { relay, agent } = await through([[429, { "retry-after": "3600" }]]);
  const error = await agent.pay(payment).catch((caught) => caught);
  expect(error).toBeInstanceOf(RateLimitError);
  expect([error.retryAfterMs, relay.requests.length]).toEqual([3_600_000, 1]);
});

test("a timeout carries the key to repeat with", async () => {
  const { agent } = await through(["hang"], { timeoutMs: 100, maxRetries: 0 });
  const error = await agent.pay(payment).catch((caught) => caught);
  expect(error).toBeInstanceOf(TimeoutError);
  expect(error.idempotencyKey).toHaveLength(36);
});

test("with the database down nothing is approved, and the same key then charges once", async () => {
  const direct = await outlay.createAgent();
  const agent = agentSdk(outlay, direct.key, { maxRetries: 1 });
  await outlay.cutDatabase();
  const error = await agent.pay(payment).catch((caught) => caught);
  await outlay.restoreDatabase();
  expect(error).toBeInstanceOf(UnavailableError);

  await agent.pay(payment, { idempotencyKey: error.idempotencyKey, maxRetries: 10 });
  expect((await agent.ledger()).totalSpentToday).toBe("1.00");
});

test.each([
  [[200, {}], "not Outlay's"],
  [[402, {}], "not Outlay's"],
  [[308, { location: "/elsewhere" }], "redirects to /elsewhere"],
])("an answer of %j from something else approves nothing", async (step, message) => {
  const { relay, agent } = await through([step]);
  await expect(agent.pay(payment)).rejects.toThrow(message);
  expect(relay.requests).toHaveLength(1);
});

test("a pasted key and address work, and a missing one is named", async () => {
  const { key, handle } = await outlay.createAgent();
  expect((await agentSdk(outlay, `${key}\n`, { baseUrl: ` ${outlay.url}/api/v1/` }).me()).handle).toBe(
    handle,
  );
  expect(() => new AgentClient({ apiKey: "" })).toThrow("OUTLAY_AGENT_KEY");
  expect(() => new AgentClient({ apiKey: key, baseUrl: "localhost:3000" })).toThrow(
    "baseUrl must be an address",
  );
});

import Anthropic from "@anthropic-ai/sdk";
import OpenAI from "openai";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { toNanos } from "@/lib/domain/money";
import { expectVerified, type Outlay, startOutlay, startReceiver } from "../support";
import {
  collect,
  createModelAgent,
  type Model,
  startModel,
  useAsProviders,
  VENDOR_KEY,
} from "../support/model";

const messages = [{ role: "user" as const, content: "Hello" }];
const chat = { model: "gpt-4o-mini", messages };
const message = { model: "claude-haiku-4-5", max_tokens: 1000, messages };

let outlay: Outlay;
let model: Model;

beforeAll(async () => {
  [outlay, model] = await Promise.all([startOutlay(), startModel()]);
});

beforeEach(async () => {
  await useAsProviders(outlay, model);
  model.replyWith(() => ({}));
  model.requests.length = 0;
});

const refusalOf = (call: PromiseLike<unknown>) =>
  call.then(
    () => expect.unreachable("The call went through."),
    (error) => error,
  );

describe("a refusal", () => {
  test("is a 402 in each vendor's shape, which its SDK does not retry", async () => {
    const agent = await createModelAgent(outlay, { dailyLimit: "0.001" });
    const counted = vi.fn(fetch);
    const fromOpenAi = await refusalOf(
      agent.openai.withOptions({ fetch: counted }).chat.completions.create(chat),
    );
    const fromAnthropic = await refusalOf(
      agent.anthropic.withOptions({ fetch: counted }).messages.create(message),
    );

    const [second, first] = (await agent.ledger()).calls;
    const said = { code: "spend_rejected", reasons: ["daily_limit_exceeded"], type: "billing_error" };
    expect(fromOpenAi).toBeInstanceOf(OpenAI.APIError);
    expect(fromOpenAi).toMatchObject({
      status: 402,
      code: "spend_rejected",
      error: { ...said, decisionId: first.id },
    });
    expect(fromOpenAi.message).toContain(first.details[0].message);
    expect(fromAnthropic).toBeInstanceOf(Anthropic.APIError);
    expect(fromAnthropic).toMatchObject({
      status: 402,
      error: { type: "error", error: { ...said, decisionId: second.id } },
    });
    expect([counted.mock.calls.length, model.requests.length]).toEqual([2, 0]);
  });

  test.each([
    ["an unknown model", "/chat/completions", { ...chat, model: "gpt-unheard-of" }, 402, "model_not_priced"],
    [
      "a model listed with no rates",
      "/chat/completions",
      { ...chat, model: "omni-moderation" },
      402,
      "model_not_priced",
    ],
    [
      "a hosted tool",
      "/responses",
      { model: "gpt-5", tools: [{ type: "code_interpreter" }] },
      402,
      "cost_not_bounded",
    ],
    ["an unpriced route", "/images/generations", { model: "gpt-image-1" }, 404, "not_found"],
    ["no model", "/chat/completions", { messages }, 400, "invalid_request"],
    ["a NUL in the model", "/chat/completions", { ...chat, model: "gpt-4o\0" }, 400, "invalid_request"],
    ["a negative bound", "/chat/completions", { ...chat, max_tokens: -1 }, 400, "invalid_request"],
    ["a bound as text", "/chat/completions", { ...chat, n: "100" }, 400, "invalid_request"],
    ["cut-off JSON", "/chat/completions", '{"model": "gpt', 400, "invalid_request"],
    ["a list", "/chat/completions", [], 400, "invalid_request"],
    [
      "endless nesting",
      "/responses",
      `{"input":${"[".repeat(50_000)}${"]".repeat(50_000)}}`,
      400,
      "invalid_request",
    ],
  ])("for %s says why, and holds and forwards nothing", async (_name, path, body, status, code) => {
    const agent = await createModelAgent(outlay);
    const answer = await outlay.http(agent.key).post(`/gateway/openai/v1${path}`, body);
    expect(answer).toMatchObject({ status, body: { error: { code } } });
    expect(answer.headers.get("x-should-retry")).toBe("false");
    expect([(await agent.ledger()).calls, model.requests]).toEqual([[], []]);
  });

  test("for a base URL with /v1 twice names the right one", async () => {
    const { anthropic } = await createModelAgent(outlay);
    const doubled = anthropic.withOptions({ baseURL: `${anthropic.baseURL}/v1` });
    await expect(doubled.messages.create(message)).rejects.toThrow("ends in /gateway/anthropic.");
  });

  test("for a key that is unknown, revoked or not an agent's covers the free routes too", async () => {
    const agent = await createModelAgent(outlay);
    await outlay.admin.post(`/agents/${agent.handle}/revoke`);
    await expect(agent.openai.models.list()).rejects.toBeInstanceOf(OpenAI.AuthenticationError);
    await expect(agent.anthropic.messages.create(message)).rejects.toBeInstanceOf(
      Anthropic.AuthenticationError,
    );
    const as = (apiKey: string) => agent.openai.withOptions({ apiKey }).chat.completions.create(chat);
    await expect(as(VENDOR_KEY)).rejects.toMatchObject({ status: 401, code: "invalid_key" });
    await expect(as(outlay.adminKey)).rejects.toMatchObject({ status: 403 });
    expect(model.requests).toEqual([]);
  });

  test("cannot be dodged by releasing the gateway's hold", async () => {
    const agent = await createModelAgent(outlay);
    let released;
    model.replyWith(async () => {
      released = await agent.post(`/decisions/${(await agent.lastCall()).id}/release`);
      return {};
    });
    await agent.openai.chat.completions.create(chat);
    expect([released.status, (await agent.lastCall()).settledAmount]).toEqual([403, "0.000045"]);
  });
});

describe("a vendor's failure", () => {
  test.each([400, 429, 500])("%i is passed on, without the key, and releases the hold", async (status) => {
    const agent = await createModelAgent(outlay);
    const body = { error: { message: `No luck with ${VENDOR_KEY}`, code: "vendor_code" } };
    model.replyWith(() => ({ error: { status, body, headers: { "retry-after": "3" } } }));
    const error = await refusalOf(agent.openai.chat.completions.create(chat, { maxRetries: 0 }));

    expect(error).toMatchObject({ status, code: "vendor_code", message: `${status} No luck with [hidden]` });
    expect(error.headers.get("retry-after")).toBe("3");
    expect(await agent.ledger()).toMatchObject({
      totalSpentToday: "0.00",
      held: "0.00",
      calls: [{ state: "released" }],
    });
  });

  test.each([401, 307])("%i is laid at the provider's set-up, not at the agent's key", async (status) => {
    const agent = await createModelAgent(outlay);
    model.replyWith(() => ({ error: { status, headers: { location: `${model.url}/elsewhere` } } }));
    await expect(agent.openai.chat.completions.create(chat)).rejects.toMatchObject({
      status: 502,
      code: "provider_misconfigured",
    });
    expect([model.requests.length, (await agent.lastCall()).state]).toEqual([1, "released"]);
  });

  test("with no answer keeps the estimate only if the request may have arrived", async () => {
    const agent = await createModelAgent(outlay);
    const vendor = await startReceiver((_request, response) => void response.destroy());
    await outlay.admin.put("/providers/openai", { apiKey: VENDOR_KEY, baseUrl: vendor.url });
    const call = () => refusalOf(agent.openai.chat.completions.create(chat, { maxRetries: 0 }));

    expect(await call()).toMatchObject({ status: 502, code: "provider_unreachable" });
    expect(await agent.lastCall()).toMatchObject({ state: "settled", warnings: ["settled_at_estimate"] });
    vendor.stop();
    expect((await call()).message).toContain("The connection was refused");
    expect((await agent.lastCall()).state).toBe("released");
  });
});

describe("a queued call", () => {
  async function queueCall(mandate = {}) {
    const agent = await createModelAgent(outlay, { requireApprovalAbove: "0.001", ...mandate });
    const call = (request: object = chat, headers = {}) =>
      agent.openai.chat.completions.create(request, { headers });
    const { error } = await refusalOf(call());
    expect(error.code).toBe("spend_queued");
    return { agent, call, id: error.decisionId };
  }

  test("repeated before the verdict joins the same review", async () => {
    const { agent, call, id } = await queueCall();
    expect((await refusalOf(call())).error).toMatchObject({ code: "spend_queued", decisionId: id });
    expect((await agent.ledger()).calls).toHaveLength(1);
  });

  test("repeated after approval uses it once, however many repeats race", async () => {
    const { call, id } = await queueCall();
    await outlay.admin.post(`/decisions/${id}/approve`);
    const outcomes = await Promise.allSettled(Array.from({ length: 5 }, () => call()));

    expect(outcomes.map((outcome) => outcome.reason?.code ?? "ran").sort()).toEqual([
      "ran",
      ...Array(4).fill("spend_queued"),
    ]);
    expect(model.requests).toHaveLength(1);
    expect((await outlay.admin.get(`/decisions/${id}`)).body.settledAmount).toBe("0.000045");
  });

  test("lends its approval to no other request and no other agent", async () => {
    const { call, id } = await queueCall();
    await outlay.admin.post(`/decisions/${id}/approve`);
    const reworded = { ...chat, messages: [{ role: "user", content: "Hallo" }] };
    expect((await refusalOf(call(reworded))).error.decisionId).not.toBe(id);
    expect((await queueCall()).id).not.toBe(id);
    expect(model.requests).toEqual([]);
  });

  test.each([
    ["approve", "ran"],
    ["reject", "spend_rejected"],
  ])("can wait for a reviewer to %s", async (verdict, outcome) => {
    const agent = await createModelAgent(outlay, { requireApprovalAbove: 0 });
    const waiting = agent.openai.chat.completions
      .create(chat, { headers: { "Outlay-Wait-Seconds": "100" } })
      .then(
        () => "ran",
        (error) => error.code,
      );
    await expect.poll(agent.lastCall).toBeDefined();
    await outlay.admin.post(`/decisions/${(await agent.lastCall()).id}/${verdict}`);
    expect(await waiting).toBe(outcome);
  });

  test("waits no longer than it asked, or than the gateway allows", async () => {
    const { call } = await queueCall();
    expect(await refusalOf(call(chat, { "Outlay-Wait-Seconds": "0.2" }))).toMatchObject({
      code: "spend_queued",
    });
    expect(await refusalOf(call(chat, { "Outlay-Wait-Seconds": "301" }))).toMatchObject({
      status: 400,
      param: "Outlay-Wait-Seconds",
    });
  });

  test("is not sent once its agent is paused", async () => {
    const { agent, call, id } = await queueCall();
    await outlay.admin.post(`/decisions/${id}/approve`);
    await outlay.admin.post(`/agents/${agent.handle}/pause`);
    expect((await refusalOf(call())).error).toMatchObject({
      code: "spend_rejected",
      reasons: ["agent_paused"],
    });
  });

  test("that is approved and never repeated costs nothing", async () => {
    const { agent, id } = await queueCall({ holdTimeoutSeconds: 1 });
    await outlay.admin.post(`/decisions/${id}/approve`);
    await expect.poll(async () => (await agent.lastCall()).state).toBe("released");
  });
});

test("200 calls at once over two processes stay within $1, and the ledger equals the reported usage", async () => {
  // Nano-dollars for one token, from the vendors' price lists.
  const rates = {
    "gpt-4o": { input: 2500n, output: 10_000n },
    "claude-haiku-4-5": { input: 1000n, output: 5000n },
  };
  let billed = 0n;
  model.replyWith((request) => {
    const usage = { input: 20, output: 1800 + (model.requests.length % 200) };
    billed +=
      BigInt(usage.input) * rates[request.model].input + BigInt(usage.output) * rates[request.model].output;
    return { usage };
  });
  const agent = await createModelAgent(outlay, { totalLimit: 1 });
  const urls = [outlay.url, (await outlay.replica()).url];

  const outcomes = await Promise.allSettled(
    Array.from({ length: 200 }, async (_, index) => {
      const url = urls[Math.floor(index / 6) % 2];
      const openai = agent.openai.withOptions({ baseURL: `${url}/gateway/openai/v1` });
      const anthropic = agent.anthropic.withOptions({ baseURL: `${url}/gateway/anthropic` });
      const stream = index % 2 === 0;
      const answer = await [
        () =>
          openai.chat.completions.create({ model: "gpt-4o", messages, max_completion_tokens: 2000, stream }),
        () => openai.responses.create({ model: "gpt-4o", input: "Hello", max_output_tokens: 2000, stream }),
        () => anthropic.messages.create({ ...message, max_tokens: 2000, stream }),
      ][index % 3]();
      if (stream) await collect(answer);
    }),
  );

  const refusals = outcomes.flatMap((outcome) =>
    outcome.status === "rejected" ? outcome.reason.status : [],
  );
  expect(new Set(refusals)).toEqual(new Set([402]));
  expect(model.requests).toHaveLength(200 - refusals.length);
  const { spent, held } = (await agent.get("/me")).body;
  expect([toNanos(spent.total), held]).toEqual([billed, "0.00"]);
  expect(billed).toBeLessThanOrEqual(toNanos(1));
  expect(billed).toBeGreaterThan(toNanos("0.8"));
  await expectVerified(outlay);
});

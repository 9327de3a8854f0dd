// Bundled rates for a million tokens. gpt-4o-mini: $0.15 in, $0.075 cached, $0.60 out.
// claude-haiku-4-5: $1 in, $0.10 cached, $1.25 written, $2 written for an hour, $5 out.
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { exportDecisions } from "@/lib/contracts/insights";
import { type Outlay, startOutlay } from "../support";
import {
  collect,
  createModelAgent,
  type Model,
  startModel,
  useAsProviders,
  VENDOR_KEY,
} from "../support/model";

const messages = [{ role: "user" as const, content: "A confidential prompt" }];
const chat = { model: "gpt-4o-mini", messages };
const response = { model: "gpt-4o-mini", input: "A confidential prompt" };
const message = { model: "claude-haiku-4-5", max_tokens: 1000, messages };

let outlay: Outlay;
let model: Model;
let agent: Awaited<ReturnType<typeof createModelAgent>>;

beforeAll(async () => {
  [outlay, model] = await Promise.all([startOutlay(), startModel()]);
  await useAsProviders(outlay, model);
});

beforeEach(async () => {
  agent = await createModelAgent(outlay);
  model.replyWith(() => ({ usage: { input: 100, cached: 40, output: 50, reasoning: 20 } }));
});

const sent = () => model.requests.at(-1)!;
const streams = {
  chat: () => agent.openai.chat.completions.create({ ...chat, stream: true }),
  responses: () => agent.openai.responses.create({ ...response, stream: true }),
  messages: () => agent.anthropic.messages.create({ ...message, stream: true }),
};

describe("a finished call is settled at its real cost", () => {
  test.each([
    [
      "chat",
      "0.000042",
      async () => (await agent.openai.chat.completions.create(chat)).choices[0]?.message.content,
    ],
    ["streamed chat", "0.000042", () => agent.openai.chat.completions.stream(chat).finalContent()],
    ["response", "0.000042", async () => (await agent.openai.responses.create(response)).output_text],
    [
      "streamed response",
      "0.000042",
      async () => (await agent.openai.responses.stream(response).finalResponse()).output_text,
    ],
    ["message", "0.000314", async () => (await agent.anthropic.messages.create(message)).content[0].text],
    ["streamed message", "0.000314", () => agent.anthropic.messages.stream(message).finalText()],
  ])("%s", async (_name, cost, call) => {
    expect(await call()).toBe("Hello from the stand-in ☕");
    const ledger = await agent.ledger();
    expect(ledger).toMatchObject({ totalSpentToday: cost, held: "0.00" });
    expect(ledger.calls).toMatchObject([
      {
        state: "settled",
        origin: "gateway",
        warnings: [],
        context: { model: sent().json().model, inputTokens: 100, cachedInputTokens: 40, outputTokens: 50 },
      },
    ]);
  });

  test("embeddings", async () => {
    const { data } = await agent.openai.embeddings.create({
      model: "text-embedding-3-small",
      input: ["a", "b"],
    });
    expect(data[0]?.embedding).toEqual([0.5, -1]);
    expect(await agent.lastCall()).toMatchObject({ to: "openai", settledAmount: "0.000002" });
  });

  test("the CSV has the model and the tokens", async () => {
    await agent.openai.responses.create(response);
    const { body } = await outlay.admin.get(
      `${exportDecisions.path.replace("/api/v1", "")}?agent=${agent.handle}`,
    );
    expect(body).toMatch(/,model,inputTokens,outputTokens\b.*\r\n.*,gpt-4o-mini,100,50\b/);
  });

  test("reasoning tokens are shown, and charged once, as output", async () => {
    await agent.openai.responses.create(response);
    expect(await agent.lastCall()).toMatchObject({
      settledAmount: "0.000042",
      context: { reasoningTokens: 20 },
    });
  });

  test("cache writes cost their own rates, within the hold", async () => {
    const split = { ephemeral_5m_input_tokens: 20, ephemeral_1h_input_tokens: 80 };
    const usage = {
      input_tokens: 10,
      cache_creation_input_tokens: 100,
      cache_creation: split,
      output_tokens: 1,
    };
    model.replyWith(() => ({ fields: { usage } }));
    await agent.anthropic.messages.create({
      ...message,
      max_tokens: 1,
      cache_control: { type: "ephemeral", ttl: "1h" },
    });
    expect(await agent.lastCall()).toMatchObject({ to: "anthropic", settledAmount: "0.0002", warnings: [] });
  });

  test("the tier that the vendor reports sets the rate", async () => {
    model.replyWith(() => ({ fields: { service_tier: "priority" } }));
    await agent.openai.chat.completions.create({ ...chat, service_tier: "priority" });
    expect(await agent.lastCall()).toMatchObject({ settledAmount: "0.000075", warnings: [] });
  });

  test("each web search is charged", async () => {
    model.replyWith(() => ({ fields: { output: [{ type: "web_search_call", id: "ws_1" }] } }));
    await agent.openai.responses.create({ ...response, tools: [{ type: "web_search" }], max_tool_calls: 2 });
    expect(await agent.lastCall()).toMatchObject({ settledAmount: "0.010045", context: { searches: 1 } });
  });

  test("a server that ignores the bound is recorded in full and flagged", async () => {
    model.replyWith(() => ({ usage: { input: 100, output: 10_000 } }));
    await agent.openai.chat.completions.create({ ...chat, max_tokens: 5 });
    expect(await agent.lastCall()).toMatchObject({
      settledAmount: "0.006015",
      warnings: ["cost_exceeded_hold"],
    });
  });
});

describe("streams", () => {
  test.each(Object.keys(streams))("%s: events arrive while the vendor is still writing", async (name) => {
    let finish!: (value?: unknown) => void;
    model.replyWith(() => ({ interrupt: { after: 2, by: new Promise((resolve) => (finish = resolve)) } }));
    const states = [];
    for await (const event of await streams[name]()) {
      expect(event).toBeTypeOf("object");
      if (states.length === 0) states.push((await agent.lastCall()).state);
      finish();
    }
    expect([...states, (await agent.lastCall()).state]).toEqual(["held", "settled"]);
  });

  test("the usage chunk reaches only an agent that asked for it", async () => {
    expect((await collect(streams.chat())).filter((chunk) => chunk.choices.length === 0)).toEqual([]);
    const asked = agent.openai.chat.completions.create({
      ...chat,
      stream: true,
      stream_options: { include_usage: true },
    });
    expect((await collect(asked)).at(-1)?.usage?.prompt_tokens).toBe(100);
  });

  async function expectEstimateKept() {
    await expect.poll(async () => (await agent.lastCall()).state).toBe("settled");
    const call = await agent.lastCall();
    expect(call).toMatchObject({ settledAmount: call.amount, warnings: ["settled_at_estimate"] });
  }

  describe.each(Object.keys(streams))("%s", (name) => {
    test.each(["cut", "error"] as const)(
      "ending in the middle by %s keeps the estimate, and the agent is told",
      async (by) => {
        model.replyWith(() => ({ interrupt: { after: 4, by } }));
        await expect(collect(streams[name]())).rejects.toThrow(
          by === "cut" ? /cut the stream short/ : /Overloaded/,
        );
        await expectEstimateKept();
      },
    );

    test("an agent that hangs up keeps the estimate", async () => {
      model.replyWith(() => ({ interrupt: { after: 4, by: new Promise(() => undefined) } }));
      const events = (await streams[name]())[Symbol.asyncIterator]();
      await events.next();
      await events.return();
      await expectEstimateKept();
      expect((await agent.lastCall()).context.failure).toBe("The agent cut the stream short.");
    });

    test("an error before any output releases the hold", async () => {
      model.replyWith(() => ({ interrupt: { after: 0, by: "error" } }));
      await expect(collect(streams[name]())).rejects.toThrow(/Overloaded/);
      await expect.poll(async () => (await agent.lastCall()).state).toBe("released");
    });
  });

  test("an agent that stops reading at finish_reason still pays the real cost", async () => {
    let finish!: (value?: unknown) => void;
    model.replyWith(() => ({
      text: "Done",
      interrupt: { after: 3, by: new Promise((resolve) => (finish = resolve)) },
    }));
    for await (const chunk of await streams.chat()) if (chunk.choices[0]?.finish_reason) break;
    await agent.ledger();
    finish();
    await expect.poll(async () => (await agent.lastCall()).settledAmount).toBe("0.000045");
  });

  test.each([
    ["missing", undefined],
    ["all zeros", { prompt_tokens: 0, completion_tokens: 0 }],
    ["negative", { prompt_tokens: 10, completion_tokens: -500 }],
    ["not numbers", { prompt_tokens: "many", completion_tokens: null }],
  ])("usage that is %s keeps the estimate", async (_name, usage) => {
    model.replyWith(() => ({ fields: { usage } }));
    await agent.openai.chat.completions.create(chat);
    await expectEstimateKept();
  });

  test("a plain answer that is cut short keeps the estimate", async () => {
    model.replyWith(() => ({ interrupt: { after: 20, by: "cut" } }));
    await expect(agent.openai.chat.completions.create(chat, { maxRetries: 0 })).rejects.toMatchObject({
      status: 502,
    });
    await expectEstimateKept();
  });
});

describe("what is forwarded", () => {
  test("the vendor's key replaces the agent's, and no other header crosses", async () => {
    const headers = {
      "OpenAI-Organization": "org-other",
      "Outlay-Run-Id": "nightly",
      "Outlay-Purpose": "Triage",
    };
    const { response: answer } = await agent.openai.chat.completions.create(chat, { headers }).withResponse();

    expect(sent().headers.authorization).toBe(`Bearer ${VENDOR_KEY}`);
    expect(JSON.stringify(sent())).not.toMatch(new RegExp(`${agent.key}|org-other|nightly`));
    expect([answer.headers.get("x-request-id"), answer.headers.get("openai-organization")]).toEqual([
      "req_vendor",
      null,
    ]);
    const id = answer.headers.get("outlay-decision-id");
    expect(await agent.lastCall()).toMatchObject({ id, runId: "nightly", purpose: "Triage" });
  });

  test("Anthropic's beta routes and headers pass, with the key sent either way", async () => {
    const client = agent.anthropic.withOptions({ apiKey: null, authToken: agent.key });
    await client.beta.messages.create(
      { ...message, betas: ["some-beta"] },
      { query: { beta: true }, headers: { "anthropic-version": "2099-01-01" } },
    );
    expect(sent()).toMatchObject({
      path: "/v1/messages?beta=true",
      headers: { "x-api-key": VENDOR_KEY, "anthropic-beta": "some-beta", "anthropic-version": "2099-01-01" },
    });
    expect(sent().headers.authorization).toBeUndefined();
  });

  test("a request with no output bound gets the documented one, and is otherwise unchanged", async () => {
    await agent.openai.chat.completions.create(chat);
    expect(sent().json()).toEqual({ ...chat, max_completion_tokens: 4096 });
    await agent.openai.responses.create(response);
    expect(sent().json()).toEqual({ ...response, max_output_tokens: 4096 });
    await agent.openai.chat.completions.create({ ...chat, max_tokens: 9 });
    expect(sent().json()).toEqual({ ...chat, max_tokens: 9 });
  });

  test("an earlier response is held at its known size, and a stranger's at the context window", async () => {
    model.replyWith(() => ({ usage: { input: 100, output: 4000 } }));
    const { id } = await agent.openai.responses.create(response);
    const heldInputOf = async (who: typeof agent) => {
      await who.openai.responses.create({ ...response, previous_response_id: id });
      return (await who.lastCall()).context.maxInputTokens;
    };
    const known = await heldInputOf(agent);
    expect([known > 4100, known < 4500]).toEqual([true, true]);
    expect(await heldInputOf(await createModelAgent(outlay))).toBe(128_000);
  });

  test.each([false, true])("a thread is held at its known size (streamed: %s)", async (streamed) => {
    model.replyWith(() => ({ usage: { input: 100, output: 900 } }));
    const { messages: api } = agent.anthropic.beta;
    const opening = { ...message, thread: { type: "create" } };
    const { id } = await (streamed ? api.stream(opening).finalMessage() : api.create(opening));
    await api.create({ ...message, thread: { type: "continue", previous_message_id: id } });

    const [second, first] = (await agent.ledger()).calls.map(({ context }) => context.maxInputTokens);
    expect([first < 500, second > 1000, second < 1500]).toEqual([true, true, true]);
  });

  test("token counts and model lists are free", async () => {
    expect(
      (await agent.anthropic.messages.countTokens({ model: message.model, messages })).input_tokens,
    ).toBe(7);
    expect((await agent.openai.responses.inputTokens.count(response)).input_tokens).toBe(7);
    expect((await agent.openai.models.list()).data).toEqual([{ id: "a-model" }]);
    expect((await agent.anthropic.models.list({ limit: 5 })).data).toEqual([{ id: "a-model" }]);
    await agent.openai.models.retrieve("org/model");
    await agent.anthropic.models.retrieve("claude");
    expect(model.requests.slice(-3).map(({ path }) => path)).toEqual([
      "/v1/models?limit=5",
      "/v1/models/org%2Fmodel",
      "/v1/models/claude",
    ]);
    expect((await agent.ledger()).calls).toEqual([]);
  });

  test("no prompt, reply or vendor key is stored or logged", async () => {
    await agent.openai.responses.create(response);
    const tables = await outlay.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    let everything = outlay.output();
    for (const { tablename } of tables)
      everything += JSON.stringify(await outlay.sql(`SELECT t::text FROM "${tablename}" t`));
    expect(everything).toContain("gpt-4o-mini");
    expect(everything).not.toMatch(new RegExp(`confidential|Hello from|${VENDOR_KEY}`));
  });
});

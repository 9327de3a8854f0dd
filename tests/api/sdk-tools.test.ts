import Anthropic from "@anthropic-ai/sdk";
import { RunContext, tool } from "@openai/agents";
import * as claude from "@outlay/sdk/anthropic";
import * as responses from "@outlay/sdk/openai";
import * as agents from "@outlay/sdk/openai-agents";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { type Outlay, startOutlay, startReceiver } from "../support";
import { startModel } from "../support/model";
import { agentSdk, createSdkAgent } from "../support/sdk";

const schema = {
  type: "object",
  properties: { amount: { type: "number" }, to: { type: "string" } },
  required: ["amount", "to"],
  additionalProperties: false,
};
const fromArguments = { price: (args) => args.amount, to: (args) => args.to };

function readOutput(output) {
  return typeof output === "string" && output.startsWith("{") ? JSON.parse(output) : output;
}

/** Each framework behind one face: a `buy` tool and the payment tool, and `call` as its model would. */
const FRAMEWORKS = {
  Responses(client, { run, ...pricing }, options) {
    const definition = { type: "function", name: "buy", parameters: schema, strict: true };
    const tools = responses.governTools(
      client,
      [{ definition, run, ...pricing }, responses.paymentTool()],
      options,
    );
    const call = async (call_id, name, text) =>
      (await tools.run([{ type: "function_call", call_id, name, arguments: text }]))[0].output;
    return { call, resume: tools.resume, schema: tools.definitions[0].parameters };
  },
  Claude(client, { run, ...pricing }, options) {
    const definition = { name: "buy", input_schema: schema };
    const tools = claude.governTools(
      client,
      [{ definition, run, ...pricing }, claude.paymentTool()],
      options,
    );
    // Anthropic sends input already parsed, so broken JSON can only arrive as text.
    const parse = (text) => (text.endsWith(":") ? text : JSON.parse(text));
    const call = async (id, name, text) =>
      (await tools.run([{ type: "tool_use", id, name, input: parse(text) }]))[0].content;
    return { call, resume: tools.resume, schema: tools.definitions[0].input_schema };
  },
  "Agents SDK"(client, { run, ...pricing }, options) {
    const buy = agents.pricedTool({
      name: "buy",
      description: "",
      parameters: schema,
      execute: run,
      ...pricing,
    });
    const { tools, resume } = agents.governTools(client, [buy, agents.paymentTool()], options);
    const call = (callId, name, text) =>
      tools
        .find((candidate) => candidate.name === name)
        .invoke(new RunContext(), text, {
          toolCall: { type: "function_call", callId, name, arguments: text },
        });
    return { call, resume, schema: tools[0].parameters };
  },
};

let outlay: Outlay;

beforeAll(async () => {
  outlay = await startOutlay();
});

const review = (id: string, verdict = "approve") => outlay.admin.post(`/decisions/${id}/${verdict}`);

describe.each(Object.keys(FRAMEWORKS))("%s", (framework) => {
  async function setUp({
    mandate = { requireApprovalAbove: 50 },
    pricing = fromArguments,
    options = {},
    client,
  } = {}) {
    const agent = client ?? (await createSdkAgent(outlay, mandate, { balance: 1000 }));
    const run = vi.fn(() => ({ bought: true }));
    const tools = FRAMEWORKS[framework](agent, { run, ...pricing }, options);
    const buy = async (id, amount, to = "a") =>
      readOutput(await tools.call(id, "buy", JSON.stringify({ amount, to })));
    return { ...tools, agent, run, buy };
  }

  test("holds before the tool runs, settles its real cost, and leaves its schema alone", async () => {
    const tools = await setUp({ pricing: { ...fromArguments, cost: () => "1.50" } });
    tools.run.mockImplementation(async () => ({ held: (await tools.agent.ledger()).held }));
    expect(await tools.buy("c1", 5)).toEqual({ held: "5.00" });
    expect((await tools.agent.ledger()).calls).toMatchObject([
      { settledAmount: "1.50", purpose: 'buy {"amount":5,"to":"a"}' },
    ]);
    expect(tools.schema).toEqual(schema);
  });

  test("answers queued and rejected as results", async () => {
    const { buy, run } = await setUp();
    expect(await buy("c1", 60)).toMatchObject({
      status: "spend_queued",
      decisionId: expect.stringMatching(/^dec_/),
    });
    expect(await buy("c2", 5000)).toMatchObject({
      status: "spend_rejected",
      reasons: ["insufficient_balance"],
    });
    expect(run).not.toHaveBeenCalled();
  });

  test("waits for a reviewer where it is asked to", async () => {
    const { buy } = await setUp({ options: { waitSeconds: 100, onQueued: ({ id }) => void review(id) } });
    expect(await buy("c1", 60)).toEqual({ bought: true });
  });

  test("resumes once, from another process, however many webhooks race", async () => {
    const options = { pending: new Map() };
    const first = await setUp({ options });
    const { decisionId } = await first.buy("c1", 60);
    const second = await setUp({ options, client: first.agent.withRun() });
    expect(await second.resume(decisionId)).toMatchObject({ status: "spend_queued", followUp: [] });

    await review(decisionId);
    const resumed = await Promise.all([1, 2, 3].map(() => second.resume(decisionId)));
    expect(resumed.filter((one) => one?.followUp.length)).toMatchObject([
      { status: "ran", output: { bought: true } },
    ]);
    expect(await second.resume(decisionId)).toBeUndefined();
    expect(second.run).toHaveBeenCalledOnce();
    expect([(await first.agent.ledger()).calls.length, options.pending.size]).toEqual([1, 0]);
  });

  test("a resume that a twin overtakes asks for nothing new", async () => {
    const pending = new Map();
    const first = await setUp({ options: { pending } });
    const { decisionId } = await first.buy("c1", 60);
    const stale = new Map([[decisionId, pending.get(decisionId)]]);
    const late = await setUp({ options: { pending: stale }, client: first.agent.withRun() });
    await review(decisionId);
    await first.resume(decisionId);

    expect((await late.resume(decisionId)).status).toBe("spend_already_claimed");
    expect((await first.agent.ledger()).calls).toHaveLength(1);
  });

  test("an approved call waits out a pause", async () => {
    const { agent, buy, resume } = await setUp();
    const { decisionId } = await buy("c1", 60);
    const { handle } = await agent.me();
    await review(decisionId);
    await outlay.admin.post(`/agents/${handle}/pause`);
    expect((await resume(decisionId)).output).toMatchObject({ reasons: ["no_longer_fits"] });
    await outlay.admin.post(`/agents/${handle}/resume`);
    expect((await resume(decisionId)).status).toBe("ran");
  });

  test("a model that asks again joins the same review, and then uses its approval", async () => {
    const { buy, run } = await setUp();
    const { decisionId } = await buy("c1", 60);
    expect((await buy("c2", 60)).decisionId).toBe(decisionId);
    await review(decisionId);
    expect(await buy("c3", 60)).toEqual({ bought: true });
    expect((await buy("c1", 60)).status).toBe("spend_already_claimed");
    expect(run).toHaveBeenCalledOnce();
  });

  test("an approval covers no other arguments, even under the same call id and price", async () => {
    const { buy, run } = await setUp({ pricing: { price: 60, to: "a" } });
    const { decisionId } = await buy("c1", 60);
    await review(decisionId);
    for (const other of [await buy("c1", 600), await buy("c1", 60, "b")]) {
      expect(other.status).toBe("spend_queued");
      expect(other.decisionId).not.toBe(decisionId);
    }
    expect(run).not.toHaveBeenCalled();
  });

  test("an approval is given back if the price moved meanwhile", async () => {
    let fare = 60;
    const { agent, buy, resume, run } = await setUp({ pricing: { price: () => fare, to: "a" } });
    const { decisionId } = await buy("c1", 1);
    await review(decisionId);
    fare = 600;
    expect(await resume(decisionId)).toMatchObject({
      status: "spend_rejected",
      output: { reasons: ["claim_mismatch"] },
    });
    expect([(await agent.getDecision(decisionId)).state, run.mock.calls]).toEqual(["released", []]);
  });

  test("a tool that throws costs nothing", async () => {
    const { agent, buy, run } = await setUp();
    run.mockRejectedValue(new Error("Sold out"));
    expect(JSON.stringify(await buy("c1", 5))).toMatch(/tool_failed.*Sold out|An error occurred/);
    expect((await agent.ledger()).calls).toMatchObject([{ state: "released" }]);
  });

  test.each([{}, { to: "a" }, { price: 1 }, { price: () => undefined, to: "a" }])(
    "a tool priced as %o is refused",
    async (pricing) => {
      const { buy, run } = await setUp({ pricing });
      expect(await buy("c1", 5)).toMatchObject({ status: "spend_rejected", reasons: ["tool_not_priced"] });
      expect(run).not.toHaveBeenCalled();
    },
  );

  test("a tool that says it is free leaves no decision", async () => {
    const { agent, buy } = await setUp({ pricing: { free: true } });
    expect([await buy("c1", 5), (await agent.ledger()).calls]).toEqual([{ bought: true }, []]);
  });

  test("broken arguments get an error each time, and nothing runs or is paid", async () => {
    const { agent, call, run } = await setUp();
    const badAmounts = [-5, "NaN", null, { usd: 1 }].map((amount) =>
      JSON.stringify({ amount, to: "a", purpose: "X" }),
    );
    for (const name of ["pay", "buy"]) {
      for (const text of ['{"amount":', "null", "[]", "{}", ...badAmounts]) {
        expect(JSON.stringify(await call("c1", name, text))).toMatch(
          /invalid_arguments|tool_not_priced|An error occurred/,
        );
      }
    }
    expect([run.mock.calls, (await agent.ledger()).calls]).toEqual([[], []]);
  });

  test("the payment tool pays and reports what is left", async () => {
    const { agent, call } = await setUp({ mandate: { dailyLimit: 100 } });
    const receipt = readOutput(await call("c1", "pay", '{"amount":"$12.50","to":"Shop","purpose":"Ink"}'));
    expect(receipt).toMatchObject({
      status: "paid",
      amount: "12.50",
      to: "shop",
      remaining: "87.50",
      balance: "987.50",
    });
    expect(await agent.getDecision(receipt.decisionId)).toMatchObject({ state: "settled", purpose: "Ink" });
  });

  test("a revoked agent, and an Outlay that is down, run nothing", async () => {
    const revoked = await setUp();
    await outlay.admin.post(`/agents/${(await revoked.agent.me()).handle}/revoke`);
    expect(await revoked.buy("c1", 5)).toMatchObject({
      status: "spend_rejected",
      reasons: ["agent_revoked"],
    });

    const onError = vi.fn();
    const client = agentSdk(outlay, "key", { baseUrl: (await startReceiver(() => 503)).url, maxRetries: 0 });
    const down = await setUp({ client, options: { onError } });
    expect((await down.buy("c1", 5)).status).toBe("spend_unavailable");
    expect([onError.mock.calls.length, revoked.run.mock.calls, down.run.mock.calls]).toEqual([1, [], []]);
  });
});

test("the Agents SDK's own unpriced tools are refused", async () => {
  const plain = tool({ name: "plain", description: "", parameters: schema, execute: () => "ran" });
  expect(() => agents.governTools(agentSdk(outlay, "key"), [plain])).toThrow("plain has no price");
});

test("Anthropic's tool runner drives the governed tools", async () => {
  const agent = await createSdkAgent(outlay, { perCallLimit: 10 });
  const amounts = ["5", "50", "-1"];
  const model = await startModel(() => {
    const amount = amounts.shift();
    return amount
      ? { call: { name: "pay", arguments: JSON.stringify({ amount, to: "a", purpose: "X" }) } }
      : {};
  });
  await new Anthropic({ baseURL: model.url, apiKey: "key" }).beta.messages.toolRunner({
    model: "claude-haiku-4-5",
    max_tokens: 100,
    max_iterations: 5,
    messages: [{ role: "user", content: "Pay" }],
    tools: claude.governTools(agent, [claude.paymentTool()]).runnable,
  });

  // The runner keeps a thread, so each request has only the newest turn.
  const messages = model.requests.flatMap((request) => request.json().messages);
  const results = messages.flatMap(({ content }) => content).filter(({ type }) => type === "tool_result");
  expect(
    results.map((result) => [/"status":"(\w+)"/.exec(result.content)[1], result.is_error ?? false]),
  ).toEqual([
    ["paid", false],
    ["spend_rejected", false],
    ["invalid_arguments", true],
  ]);
  expect(Object.keys(model.requests[0].json().tools[0])).toEqual(["name", "description", "input_schema"]);
});

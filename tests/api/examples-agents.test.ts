import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { launch, type Outlay, projectRoot, startOutlay } from "../support";
import { createModelAgent, type Model, startModel, useAsProviders } from "../support/model";
import { installPythonClient } from "../support/python";

let outlay: Outlay;
let model: Model;
let python: Awaited<ReturnType<typeof installPythonClient>>;

/** The text of each tool result so far, in any of the three wire formats. */
function toolResults(request): string[] {
  return (request.input ?? request.messages).flatMap((item) => {
    if (item.type === "function_call_output") return item.output;
    if (item.role === "tool") return item.content;
    return Array.isArray(item.content)
      ? item.content.flatMap((block) => (block.type === "tool_result" ? block.content : []))
      : [];
  });
}

beforeAll(async () => {
  [outlay, python] = await Promise.all([startOutlay(), installPythonClient()]);
  // It searches, books, and then repeats the last thing that it was told.
  model = await startModel((request) => {
    const results = toolResults(request);
    if (results.length === 0)
      return { call: { name: "search_flights", arguments: '{"destination":"Lisbon"}' } };
    if (results.length === 1) return { call: { name: "book_flight", arguments: '{"flight":"economy-101"}' } };
    return { text: `Model heard: ${results.at(-1)}` };
  });
  await useAsProviders(outlay, model);
});

async function startExample(file: string, mandate: object, settings = {}) {
  const agent = await createModelAgent(outlay, mandate);
  const env = { OUTLAY_URL: outlay.url, OUTLAY_AGENT_KEY: agent.key, ...settings };
  const path = join(projectRoot, "examples", file);
  const program = file.endsWith(".py")
    ? python.launch([path], env)
    : launch(process.execPath, ["--import", "tsx", path], { env, cwd: projectRoot });

  async function review(verdict: string) {
    const queued = async () => (await agent.get("/decisions?status=queued")).body.data[0];
    await expect.poll(queued, { timeout: 100_000 }).toBeDefined();
    const { id } = await queued();
    await outlay.admin.post(`/decisions/${id}/${verdict}`);
    return id;
  }
  return { agent, program, review };
}

const bookings = (output: string) => output.match(/^Booked economy-101\.$/gm)?.length ?? 0;

describe.each([
  "openai-responses/agent.ts",
  "openai-agents/agent.ts",
  "claude-agent/agent.ts",
  "python-dispatcher/dispatcher.py",
])("%s", (file) => {
  test("books once a reviewer approves, with the tools and the model in one run", async () => {
    const { agent, program, review } = await startExample(file, { requireApprovalAbove: 100 });
    await review("approve");
    const { code, output } = await program.exited;

    expect(output).toMatch(/Model heard: \{"booked": ?"economy-101"\}/);
    expect([code, bookings(output)]).toEqual([0, 1]);
    const { calls, held } = await agent.ledger();
    expect(calls.filter(({ origin }) => origin === "api")).toMatchObject([
      { to: "airline", settledAmount: "120.00" },
      { to: "flight-search", settledAmount: "0.05" },
    ]);
    expect(calls.filter(({ origin }) => origin === "gateway").length).toBeGreaterThanOrEqual(3);
    expect([held, [...new Set(calls.map(({ runId }) => runId))]]).toEqual([
      "0.00",
      [expect.stringMatching(/^run_/)],
    ]);
  });

  test("tells the model why, and books nothing, over a limit", async () => {
    const { program } = await startExample(file, { perCallLimit: 100 });
    const { code, output } = await program.exited;
    expect(output).toMatch(/Model heard: .*spend_rejected.*per_call_limit_exceeded/);
    expect([code, bookings(output)]).toEqual([0, 0]);
  });
});

describe("webhook-resume/agent.ts", () => {
  async function startListening() {
    const { body: webhook } = await outlay.admin.post("/webhooks", {
      url: model.url,
      events: ["agent.revoked"],
    });
    const settings = { OUTLAY_WEBHOOK_SECRET: webhook.secret, WEBHOOK_PORT: "0" };
    const example = await startExample("webhook-resume/agent.ts", { requireApprovalAbove: 100 }, settings);
    const [, url] = await example.program.waitForOutput(/webhooks at (\S+)\n/);
    await outlay.admin.patch(`/webhooks/${webhook.id}`, { url, events: null });
    await example.program.waitForOutput(/Model heard: .*spend_queued/);
    return { ...example, url, webhook };
  }

  test("books when the verdict arrives, and not again when it is sent twice", async () => {
    const { program, review, url, webhook } = await startListening();
    expect((await fetch(url, { method: "POST", body: "{}" })).status).toBe(400);
    expect(bookings(program.output())).toBe(0);

    await review("approve");
    await program.waitForOutput(/Model heard: \{"booked":"economy-101"\}/);

    const verdict = async () =>
      (await outlay.admin.get(`/deliveries?webhookId=${webhook.id}`)).body.data.find(
        ({ type }) => type === "decision.resolved",
      );
    await expect.poll(verdict).toMatchObject({ status: "delivered" });
    await outlay.admin.post(`/deliveries/${(await verdict()).id}/resend`);
    await expect.poll(verdict).toMatchObject({ status: "delivered", attemptCount: 2 });
    expect(bookings((await program.signal("SIGTERM")).output)).toBe(1);
  });

  test("tells the model of a rejection", async () => {
    const { program, review } = await startListening();
    await review("reject");
    await program.waitForOutput(/Model heard: .*rejected_by_reviewer/);
    expect(bookings(program.output())).toBe(0);
  });
});

import { OutlayAdmin } from "@outlay/sdk";
import { beforeAll, describe, expect, test } from "vitest";
import { type Outlay, startOutlay } from "../support";
import { createModelAgent, type Model, startModel, useAsProviders, VENDOR_KEY } from "../support/model";

let outlay: Outlay;
let model: Model;
let admin: OutlayAdmin;
let agent: Awaited<ReturnType<typeof createModelAgent>>;

beforeAll(async () => {
  [outlay, model] = await Promise.all([startOutlay(), startModel()]);
  admin = new OutlayAdmin({ baseUrl: outlay.url, apiKey: outlay.adminKey });
  agent = await createModelAgent(outlay);
});

const chat = (name = "gpt-4o-mini") => agent.openai.chat.completions.create({ model: name, messages: [] });

describe("a vendor's key", () => {
  test("is stored as pasted, audited, and never shown again", async () => {
    const pasted = {
      apiKey: ` Bearer ${VENDOR_KEY}\n`,
      baseUrl: ` ${model.url}/v1/ `,
      defaultMaxOutputTokens: "16,000",
    };
    const saved = await outlay.admin.put("/providers/OpenAI", pasted);
    expect(saved.body).toMatchObject({
      name: "openai",
      configured: true,
      keyHint: "wxyz",
      baseUrl: `${model.url}/v1`,
      gatewayUrl: `${outlay.url}/gateway/openai/v1`,
    });

    await chat();
    expect(model.requests.at(-1)?.headers.authorization).toBe(`Bearer ${VENDOR_KEY}`);
    expect(model.requests.at(-1)?.json().max_completion_tokens).toBe(16_000);
    const audit = await outlay.admin.get("/audit?target=provider:openai");
    expect(audit.body.data).toMatchObject([{ action: "provider.key_set" }]);
    expect(JSON.stringify([saved.body, audit.body, await admin.providers.list()])).not.toContain(VENDOR_KEY);
  });

  test("once deleted stops calls on every process", async () => {
    await useAsProviders(outlay, model);
    await chat();
    await (await outlay.replica()).admin.delete("/providers/openai");
    await expect(chat()).rejects.toThrow("Outlay has no openai key");
    expect((await admin.providers.list()).data.map(({ configured }) => configured)).toEqual([false, true]);
  });

  test.each([
    [{}, "apiKey"],
    [{ apiKey: "sk-one\nsk-two" }, "apiKey"],
    [{ apiKey: "sk-…wxyz" }, "apiKey"],
    [{ apiKey: "k", baseUrl: "models.example/v1" }, "baseUrl"],
    [{ apiKey: "k", baseUrl: "https://user:secret@models.example" }, "baseUrl"],
    [{ apiKey: "k", baseUrl: "https://models.example/v1?key=1" }, "baseUrl"],
    [{ apiKey: "k", baseURL: "https://models.example/v1" }, "baseURL"],
    [{ apiKey: "k", defaultMaxOutputTokens: "1.5" }, "defaultMaxOutputTokens"],
  ])("%j is refused, naming %s", async (body, field) => {
    expect(await outlay.admin.put("/providers/openai", body)).toMatchObject({
      status: 400,
      body: { error: { field } },
    });
  });

  test("cannot point at the gateway itself, or at an unknown provider", async () => {
    const loop = { apiKey: "k", baseUrl: `${outlay.url}/gateway/openai/v1` };
    await expect(admin.providers.set("openai", loop)).rejects.toThrow("own address");
    expect((await outlay.admin.put("/providers/other", { apiKey: "k" })).status).toBe(404);
  });
});

describe("a price override", () => {
  beforeAll(() => useAsProviders(outlay, model));

  async function costOf(name: string) {
    await chat(name);
    return (await agent.lastCall()).settledAmount;
  }

  test("prices an unknown model until it is deleted", async () => {
    await admin.providers.setPrice("openai", "Meta/Llama-4:70B", { input: "$2", output: 10 });
    expect(await costOf("meta/llama-4:70b")).toBe("0.0007");
    expect((await admin.providers.listPrices("openai")).data).toMatchObject([
      { model: "meta/llama-4:70b", input: "2.00" },
    ]);

    await admin.providers.deletePrice("openai", "meta/llama-4:70b");
    await expect(chat("meta/llama-4:70b")).rejects.toMatchObject({ code: "model_not_priced" });
  });

  test("covers a bundled model's snapshots, unless one has its own", async () => {
    await admin.providers.setPrice("openai", "gpt-4o", { input: 1, output: 1 });
    await admin.providers.setPrice("openai", "gpt-4o-2024-11-20", { input: 2, output: 2 });
    expect([await costOf("gpt-4o-2024-08-06"), await costOf("gpt-4o-2024-11-20")]).toEqual([
      "0.00015",
      "0.0003",
    ]);
  });

  test("charges cached tokens as input unless it has a rate for them", async () => {
    model.replyWith(() => ({ usage: { input: 100, cached: 100, output: 0 } }));
    await admin.providers.setPrice("openai", "local", { input: 10, output: 10 });
    expect(await costOf("local")).toBe("0.001");
    await admin.providers.setPrice("openai", "local", { input: 10, output: 10, cachedInput: 1 });
    expect(await costOf("local")).toBe("0.0001");
  });

  test("of zero is the one way to make a model free", async () => {
    await admin.providers.setPrice("openai", "on-premises", { input: 0, output: 0 });
    expect(await costOf("on-premises")).toBe("0.00");
  });

  test("cannot be negative", async () => {
    await expect(admin.providers.setPrice("openai", "x", { input: -1, output: 1 })).rejects.toMatchObject({
      field: "input",
    });
  });
});

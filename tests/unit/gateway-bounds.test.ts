import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatAmount } from "@/lib/domain/money";
import { chatCompletions } from "@/lib/features/gateway/endpoints/chat-completions";
import { messages } from "@/lib/features/gateway/endpoints/messages";
import { responses } from "@/lib/features/gateway/endpoints/responses";
import { estimateCall } from "@/lib/features/gateway/estimate-call";
import { findBundledPrice, toPriceList } from "@/lib/features/gateway/price-list";
import { priceReport } from "@/lib/features/gateway/price-report";

const at = new Date("2026-12-01T00:00:00Z");
const endpoints = { chat: chatCompletions, responses, messages };
const MODELS = { chat: "gpt-4o", responses: "gpt-4o", messages: "claude-haiku-4-5" };
const WINDOWS = { chat: 128_000, responses: 128_000, messages: 200_000 };

function estimate(name: keyof typeof endpoints, fields: object, override?) {
  const endpoint = endpoints[name];
  const request = { model: MODELS[name], messages: [], ...fields };
  const { provider } = endpoint;
  const prices = toPriceList(
    { provider, model: request.model, at },
    findBundledPrice(provider, request.model, at),
    override,
  );
  const bound = endpoint.bound(request, { baseUrl: null, defaultMaxOutputTokens: 4096 });
  return { ...estimateCall(bound, prices, new Map([["rs_seen", 900]])), bound, prices };
}

const said = (part: object) => [{ role: "user", content: [part] }];

describe("the hold", () => {
  test("is the request's bytes and framing at the input rate, and the bound at the output rate", () => {
    const { amount, maxInputTokens } = estimate("chat", { max_tokens: 1000 });
    expect(maxInputTokens).toBe('{"model":"gpt-4o","messages":[],"max_tokens":1000}'.length + 128);
    expect(formatAmount(amount)).toBe("0.010445");
  });

  test("counts bytes, since one character can be several tokens", () => {
    expect(estimate("responses", { input: "𓀀".repeat(1000) }).maxInputTokens).toBeGreaterThan(4000);
  });

  test("covers every choice, the larger of two bounds, and predicted output", () => {
    expect(estimate("chat", { n: 3, max_tokens: 10, max_completion_tokens: 20 }).maxOutputTokens).toBe(60);
    const prediction = { type: "content", content: "x".repeat(500) };
    expect(estimate("chat", { max_tokens: 10, prediction }).maxOutputTokens).toBeGreaterThan(510);
  });

  test("pins OpenAI's own service tier, which a project setting could otherwise raise", () => {
    expect(estimate("chat", { service_tier: "auto" }).bound.added.service_tier).toBe("default");
    expect(estimate("chat", { service_tier: "priority" }).amount).toBeGreaterThan(
      (estimate("chat", {}).amount * 3n) / 2n,
    );
  });

  test("gives an image a fixed allowance, however many bytes it has", () => {
    const image = (data: string) => ({ messages: said({ type: "image", source: { type: "base64", data } }) });
    const small = estimate("messages", image("A")).maxInputTokens;
    expect(small).toBeGreaterThan(8000);
    expect(estimate("messages", image("A".repeat(3_000_000))).maxInputTokens).toBe(small);
  });

  test("adds a stored item's known size", () => {
    const { maxInputTokens } = estimate("responses", {
      input: [{ type: "reasoning", id: "rs_seen", summary: [] }],
    });
    expect([maxInputTokens > 900, maxInputTokens < 1200]).toEqual([true, true]);
  });

  test.each([
    ["chat", { messages: said({ type: "file", file: { file_id: "file-1" } }) }],
    ["responses", { previous_response_id: "resp_unseen" }],
    ["responses", { conversation: "conv_1" }],
    ["responses", { input: [{ id: "msg_unseen" }] }],
    ["responses", { input: [{ type: "some_new_item" }] }],
    ["responses", { input: said({ type: "input_file", file_url: "https://files.example/a.pdf" }) }],
    [
      "responses",
      { input: said({ type: "input_image", image_url: "https://files.example/a", detail: "original" }) },
    ],
    [
      "responses",
      { input: [{ type: "function_call_output", output: [{ type: "input_file", file_id: "f" }] }] },
    ],
    ["messages", { thread: { type: "continue" } }],
    [
      "messages",
      { messages: said({ type: "tool_result", content: [{ type: "document", source: { type: "url" } }] }) },
    ],
  ] as const)("takes the whole context window for unseen input: %s %j", (name, fields) => {
    expect(estimate(name, fields).maxInputTokens).toBe(WINDOWS[name]);
  });

  test("takes the window again for each search, and each search's fee", () => {
    const tools = [{ type: "web_search_20250305", name: "web_search", max_uses: 2 }];
    expect(formatAmount(estimate("messages", { max_tokens: 1000, tools }).amount)).toBe("0.625");
  });

  test("is never below the cost of any usage within its bounds", () => {
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const model = fc.constantFrom("claude-haiku-4-5", "claude-sonnet-4-5", "claude-opus-4-6");
    fc.assert(
      fc.property(model, fc.nat(300_000), share, share, share, (name, size, cached, written, hourly) => {
        const cache = { cache_control: { type: "ephemeral", ttl: "1h" } };
        const held = estimate("messages", { model: name, system: "x".repeat(size), ...cache });
        const read = Math.floor(held.maxInputTokens * cached);
        const write = Math.floor((held.maxInputTokens - read) * written);
        const usage = {
          input_tokens: held.maxInputTokens - read - write,
          cache_read_input_tokens: read,
          cache_creation_input_tokens: write,
          cache_creation: {
            ephemeral_1h_input_tokens: Math.floor(write * hourly),
            ephemeral_5m_input_tokens: write - Math.floor(write * hourly),
          },
          output_tokens: held.maxOutputTokens,
        };
        expect(priceReport(messages, held.prices, { usage })?.cost).toBeLessThanOrEqual(held.amount);
      }),
    );
  });
});

describe("a cost with no bound is refused, naming the field", () => {
  test.each([
    ["chat", { web_search_options: {} }, "web_search_options"],
    ["chat", { model: "gpt-4o-mini-search-preview" }, "model"],
    ["chat", { model: "text-embedding-3-small" }, "model"],
    ["chat", { modalities: ["text", "audio"] }, "modalities"],
    ["chat", { messages: said({ type: "input_audio", input_audio: {} }) }, "messages"],
    ["chat", { service_tier: "scale" }, "service_tier"],
    ["responses", { background: true }, "background"],
    ["responses", { prompt: { id: "pmpt_1" } }, "prompt"],
    ["responses", { reasoning: { mode: "pro" } }, "reasoning.mode"],
    ["responses", { tools: [{ type: "web_search" }] }, "max_tool_calls"],
    ["responses", { tools: [{ type: "mcp" }] }, "tools"],
    ["responses", { tools: [{ type: "shell", environment: { type: "container_auto" } }] }, "tools"],
    ["responses", { input: [{ type: "additional_tools", tools: [{ type: "image_generation" }] }] }, "tools"],
    ["messages", { tools: [{ type: "web_search_20250305", name: "web_search" }] }, "tools"],
    ["messages", { tools: [{ type: "code_execution_20260120", name: "code_execution" }] }, "tools"],
    [
      "messages",
      { thread: { type: "create" }, tools: [{ type: "web_search_20250305", max_uses: 1 }] },
      "thread",
    ],
    ["messages", { mcp_servers: [{}] }, "mcp_servers"],
    ["messages", { fallbacks: "default" }, "fallbacks"],
    ["messages", { speed: "fast" }, "speed"],
    ["messages", { context_management: { edits: [{ type: "compact_20260112" }] } }, "context_management"],
  ] as const)("%s %j", (name, fields, field) => {
    expect(() => estimate(name, fields)).toThrow(`cannot bound this call's cost: ${field} `);
  });

  test("unseen input, for a model with no known context window", () => {
    const override = {
      input: 1,
      output: 1,
      cachedInput: null,
      cacheWrite: null,
      cacheWriteOneHour: null,
      contextWindow: null,
    };
    const fields = { model: "local", conversation: "conv_1" };
    expect(() => estimate("responses", fields, override)).toThrow("conversation adds input of unknown size");
    expect(estimate("responses", fields, { ...override, contextWindow: 8000 }).maxInputTokens).toBe(8000);
  });
});

import Anthropic from "@anthropic-ai/sdk";
import OpenAI from "openai";
import { toServerSentEvent, type Turn, WIRE_FORMATS } from "./model-wire";
import type { Outlay } from "./outlay";
import { type Received, startReceiver } from "./receiver";

export const VENDOR_KEY = "sk-stand-in-0123456789-wxyz";

export type Reply = Partial<Turn> & {
  /** Answer with this error instead. */
  error?: { status: number; body?: object; headers?: Record<string, string> };
  /** After this many events (or bytes, unstreamed): drop the connection, send an error event, or wait. */
  interrupt?: { after: number; by: "cut" | "error" | Promise<unknown> };
};

const OVERLOADED = { type: "error", error: { type: "overloaded_error", message: "Overloaded" } };
const JSON_TYPE = { "content-type": "application/json" };

/** A stand-in for both vendors' model APIs. `reply` decides each turn from the request's JSON. */
export async function startModel(
  reply: (request: ReturnType<Received["json"]>) => Reply | Promise<Reply> = () => ({}),
) {
  const receiver = await startReceiver(async (received, response) => {
    const format = WIRE_FORMATS[received.path.replace(/\?.*/, "")];
    if (!format) {
      const body =
        received.method === "GET" ? { data: [{ id: "a-model" }], id: "a-model" } : { input_tokens: 7 };
      return void response.writeHead(200, JSON_TYPE).end(JSON.stringify(body));
    }

    const request = received.json();
    const { error, interrupt, ...turn } = await reply(request);
    if (error)
      return void response
        .writeHead(error.status, { ...JSON_TYPE, ...error.headers })
        .end(JSON.stringify(error.body ?? OVERLOADED));

    const text = turn.call ? undefined : "Hello from the stand-in ☕";
    const { body, events } = format({ text, usage: { input: 100, output: 50 }, ...turn }, request);
    const parts = request.stream ? events.map(toServerSentEvent) : [...JSON.stringify(body)];
    const type = request.stream ? { "content-type": "text/event-stream; charset=utf-8" } : JSON_TYPE;
    response.writeHead(200, { ...type, "x-request-id": "req_vendor", "openai-organization": "org-private" });
    if (!interrupt) return void response.end(parts.join(""));

    await new Promise((written) => response.write(parts.splice(0, interrupt.after).join(""), written));
    if (interrupt.by === "cut") return void response.socket?.end();
    if (interrupt.by === "error")
      return void response.end(toServerSentEvent({ event: "error", data: OVERLOADED }));
    await interrupt.by;
    response.end(parts.join(""));
  });
  return { ...receiver, replyWith: (next: typeof reply) => void (reply = next) };
}

export type Model = Awaited<ReturnType<typeof startModel>>;

/** Makes the stand-in both of the gateway's providers. */
export async function useAsProviders(outlay: Outlay, model: Model) {
  for (const [name, baseUrl] of Object.entries({ openai: `${model.url}/v1`, anthropic: model.url })) {
    const { status, body } = await outlay.admin.put(`/providers/${name}`, { apiKey: VENDOR_KEY, baseUrl });
    if (status !== 200) throw new Error(`The provider was refused: ${JSON.stringify(body)}`);
  }
}

/** A new agent, with the vendors' own SDKs pointed at the gateway. */
export async function createModelAgent(outlay: Outlay, mandate: object = {}) {
  const agent = await outlay.createAgent({ mandate });
  const ledger = async () => (await agent.get(`/agents/${agent.handle}/ledger?limit=200`)).body;
  return {
    ...agent,
    openai: new OpenAI({ baseURL: `${outlay.url}/gateway/openai/v1`, apiKey: agent.key }),
    anthropic: new Anthropic({ baseURL: `${outlay.url}/gateway/anthropic`, apiKey: agent.key }),
    ledger,
    lastCall: async () => (await ledger()).calls[0],
  };
}

export async function collect<Item>(stream: AsyncIterable<Item> | PromiseLike<AsyncIterable<Item>>) {
  const items: Item[] = [];
  for await (const item of await stream) items.push(item);
  return items;
}

// One model turn, spelled in each vendor's wire format as their SDKs' own types describe it.
import { randomUUID } from "node:crypto";

type Usage = { input: number; output: number; cached?: number; written?: number; reasoning?: number };
export type Turn = {
  text?: string;
  /** `arguments` is JSON text, so that a test can break it. */
  call?: { name: string; arguments: string };
  usage: Usage;
  /** Merged into the answer. */
  fields?: object;
};
type Event = { event?: string; data: unknown };
type Request = { model: string; stream_options?: { include_usage?: boolean } };

const newId = (prefix: string) => `${prefix}_${randomUUID().replaceAll("-", "")}`;
const words = (text = "") => text.match(/\S+\s*/g) ?? [];
const named = (data: { type: string } & Record<string, unknown>): Event => ({ event: data.type, data });

function chat({ text, call, usage, fields }: Turn, request: Request) {
  const head = {
    id: newId("chatcmpl"),
    created: 1,
    model: request.model,
    service_tier: "default",
    ...fields,
  };
  const toolCalls = call && [{ index: 0, id: newId("call"), type: "function", function: call }];
  const finish = call ? "tool_calls" : "stop";
  const counts = {
    prompt_tokens: usage.input,
    completion_tokens: usage.output,
    total_tokens: usage.input + usage.output,
    prompt_tokens_details: { cached_tokens: usage.cached ?? 0 },
    completion_tokens_details: { reasoning_tokens: usage.reasoning ?? 0 },
  };
  const chunk = (rest: object) => ({ data: { ...head, object: "chat.completion.chunk", ...rest } });
  const delta = (change: object, reason: string | null = null) =>
    chunk({ choices: [{ index: 0, delta: change, finish_reason: reason }] });
  const message = { role: "assistant", content: text ?? null, tool_calls: toolCalls };
  return {
    body: {
      object: "chat.completion",
      choices: [{ index: 0, message, finish_reason: finish }],
      usage: counts,
      ...head,
    },
    events: [
      delta({ role: "assistant", tool_calls: toolCalls }),
      ...words(text).map((content) => delta({ content })),
      delta({}, finish),
      ...(request.stream_options?.include_usage ? [chunk({ choices: [], usage: counts })] : []),
      { data: "[DONE]" },
    ],
  };
}

function responses({ text, call, usage, fields }: Turn, { model }: Request) {
  const part = { type: "output_text", text: text ?? "", annotations: [] };
  const item = call
    ? { type: "function_call", id: newId("fc"), call_id: newId("call"), status: "completed", ...call }
    : { type: "message", id: newId("msg"), role: "assistant", status: "completed", content: [part] };
  const body = {
    id: newId("resp"),
    object: "response",
    created_at: 1,
    model,
    status: "completed",
    output: [item],
    usage: {
      input_tokens: usage.input,
      input_tokens_details: { cached_tokens: usage.cached ?? 0, cache_write_tokens: usage.written ?? 0 },
      output_tokens: usage.output,
      output_tokens_details: { reasoning_tokens: usage.reasoning ?? 0 },
      total_tokens: usage.input + usage.output,
    },
    ...fields,
  };
  const place = { item_id: item.id, output_index: 0, content_index: 0 };
  const events = [
    { type: "response.created", response: { ...body, status: "in_progress", output: [], usage: null } },
    { type: "response.output_item.added", output_index: 0, item: call ? item : { ...item, content: [] } },
    ...(call ? [] : [{ type: "response.content_part.added", ...place, part: { ...part, text: "" } }]),
    ...words(text).map((delta) => ({ type: "response.output_text.delta", ...place, delta })),
    { type: "response.output_item.done", output_index: 0, item },
    { type: "response.completed", response: body },
  ];
  return { body, events: events.map((event, index) => named({ ...event, sequence_number: index })) };
}

function embeddings({ usage }: Turn, { model }: Request) {
  const embedding = Buffer.from(new Float32Array([0.5, -1]).buffer).toString("base64");
  const counts = { prompt_tokens: usage.input, total_tokens: usage.input };
  return {
    body: { object: "list", model, data: [{ object: "embedding", index: 0, embedding }], usage: counts },
    events: [],
  };
}

function messages({ text, call, usage, fields }: Turn, { model }: Request) {
  const { input, output, cached = 0, written = 0 } = usage;
  const block = call
    ? { type: "tool_use", id: newId("toolu"), name: call.name, input: JSON.parse(call.arguments) }
    : { type: "text", text };
  const stop = { stop_reason: call ? "tool_use" : "end_turn", stop_sequence: null };
  // Unlike OpenAI, Anthropic counts cached tokens beside the input, not within it.
  const counts = {
    input_tokens: input - cached - written,
    cache_read_input_tokens: cached,
    cache_creation_input_tokens: written,
  };
  const body = {
    id: newId("msg"),
    type: "message",
    role: "assistant",
    model,
    content: [block],
    ...stop,
    usage: { ...counts, output_tokens: output },
    ...fields,
  };
  const deltas = call
    ? [{ type: "input_json_delta", partial_json: call.arguments }]
    : words(text).map((word) => ({ type: "text_delta", text: word }));
  const opening = { ...body, content: [], stop_reason: null, usage: { ...counts, output_tokens: 1 } };
  const events = [
    { type: "message_start", message: opening },
    {
      type: "content_block_start",
      index: 0,
      content_block: { ...block, ...(call ? { input: {} } : { text: "" }) },
    },
    { type: "ping" },
    ...deltas.map((delta) => ({ type: "content_block_delta", index: 0, delta })),
    { type: "content_block_stop", index: 0 },
    { type: "message_delta", delta: stop, usage: { input_tokens: null, output_tokens: output } },
    { type: "message_stop" },
  ];
  return { body, events: events.map(named) };
}

export const WIRE_FORMATS: Record<
  string,
  (turn: Turn, request: Request) => { body: object; events: Event[] }
> = {
  "/v1/chat/completions": chat,
  "/v1/responses": responses,
  "/v1/embeddings": embeddings,
  "/v1/messages": messages,
};

export function toServerSentEvent({ event, data }: Event) {
  return `${event ? `event: ${event}\n` : ""}data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`;
}

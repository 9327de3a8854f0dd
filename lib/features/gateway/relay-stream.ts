import type { Readable } from "node:stream";
import { createParser, type EventSourceMessage } from "eventsource-parser";
import type { CallHold } from "./call-hold";
import { type Endpoint, type Fields, parseFields, type Progress } from "./endpoints/endpoint";
import { VENDORS } from "./vendors";

const encoder = new TextEncoder();

interface Relay {
  endpoint: Endpoint;
  request: Fields;
  hold: CallHold;
  source: Readable;
  /** Aborts when the agent hangs up. */
  signal: AbortSignal;
}

/**
 * Passes events on as they arrive, and closes the hold just before the last one, so the ledger is right by the
 * time the agent has its answer. It reads at the vendor's pace: a stalled agent must not keep a hold open, and
 * the output bound limits what can pile up.
 */
export function relayStream({ endpoint, request, hold, source, signal }: Relay): ReadableStream<Uint8Array> {
  const progress: Progress = { produced: false, stopped: false, failed: false };
  let isListening = true;
  let closing: Promise<void> | undefined;

  function hangUp(): void {
    isListening = false;
    // Once the model has stopped, the usage is moments away, and reading on costs nothing.
    if (!progress.stopped) source.destroy();
  }

  function closeHold(): Promise<void> {
    const { report, failed, produced, stopped } = progress;
    if (report) return hold.settle(report);
    if (failed && !produced) return hold.release("The vendor's stream began with an error.");
    if (stopped) return hold.keepEstimate("The vendor's stream ended without token counts.");
    return hold.keepEstimate(`The ${isListening ? "vendor" : "agent"} cut the stream short.`);
  }

  async function pump(output: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const send = (text: string) => isListening && text !== "" && output.enqueue(encoder.encode(text));
    for await (const events of readEvents(source)) {
      let text = "";
      for (const event of events) {
        const data = "comment" in event ? undefined : (parseFields(event.data) ?? event.data);
        const kind = data === undefined ? "pass" : endpoint.follow?.(progress, data, request);
        if (kind === "last") await (closing ??= closeHold());
        if (kind !== "hide") text += formatEvent(event);
      }
      send(text);
    }
    const wasCut = !closing && !progress.stopped && !progress.failed;
    await (closing ??= closeHold());
    // Without an error, the vendors' SDKs would take half an answer for a whole one.
    if (wasCut) send(cutEvent(endpoint, hold.decisionId));
    if (isListening) output.close();
  }

  if (signal.aborted) hangUp();
  signal.addEventListener("abort", hangUp, { once: true });
  return new ReadableStream({
    start: (output) => void pump(output).catch((error: unknown) => output.error(error)),
    cancel: hangUp,
  });
}

type StreamEvent = EventSourceMessage | { comment: string };

/** The whole events in each chunk. A broken connection ends it like any other end. */
async function* readEvents(source: AsyncIterable<Uint8Array>): AsyncGenerator<StreamEvent[]> {
  const events: StreamEvent[] = [];
  const parser = createParser({
    onEvent: (event) => events.push(event),
    onComment: (comment) => events.push({ comment }),
  });
  const decoder = new TextDecoder();
  const chunks = source[Symbol.asyncIterator]();
  for (;;) {
    const chunk = await chunks.next().catch(() => undefined);
    if (!chunk || chunk.done) return;
    parser.feed(decoder.decode(chunk.value, { stream: true }));
    yield events.splice(0);
  }
}

function formatEvent(message: StreamEvent): string {
  if ("comment" in message) return `: ${message.comment}\n\n`;
  const { id, event, data } = message;
  const head = `${id === undefined ? "" : `id: ${id}\n`}${event === undefined ? "" : `event: ${event}\n`}`;
  return `${head}data: ${data.replaceAll("\n", "\ndata: ")}\n\n`;
}

function cutEvent({ provider }: Endpoint, decisionId: string): string {
  const message = `${provider} cut the stream short, so this answer is incomplete.`;
  const body = VENDORS[provider].errorBody({ status: 502, code: "stream_cut", message, decisionId });
  return formatEvent({ event: "error", data: JSON.stringify(body) });
}

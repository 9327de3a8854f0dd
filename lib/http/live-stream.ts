import type { LiveTopic } from "@/lib/contracts/installation";
import { shutdownSignal } from "@/lib/platform/shutdown";
import { onSignal } from "@/lib/platform/signals";

/** The browser reconnects by itself, and each connection checks its access again. */
const STREAM_LIFE_MS = 55_000;
const RECONNECT_MS = 250;
/** A burst of changes becomes one event for each topic. */
const GATHER_MS = 100;

export function liveStream(): Response {
  const encoder = new TextEncoder();
  const changed = new Set<LiveTopic>();
  let stop = () => {};

  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const send = (text: string) => controller.enqueue(encoder.encode(text));
      let gathering: NodeJS.Timeout | undefined;
      const flush = () => {
        for (const topic of changed) send(`data: ${topic}\n\n`);
        changed.clear();
        gathering = undefined;
      };
      const stopListening = onSignal(({ topic }) => {
        changed.add(topic);
        gathering ??= setTimeout(flush, GATHER_MS);
      });
      const end = () => {
        flush();
        stop();
        controller.close();
      };
      const life = setTimeout(end, shutdownSignal().aborted ? 0 : STREAM_LIFE_MS);
      shutdownSignal().addEventListener("abort", end);
      stop = () => {
        stopListening();
        clearTimeout(gathering);
        clearTimeout(life);
        shutdownSignal().removeEventListener("abort", end);
      };
      send(`retry: ${RECONNECT_MS}\n\n`);
    },
    cancel: () => stop(),
  });

  return new Response(body, {
    headers: {
      "content-type": "text/event-stream",
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    },
  });
}

import { log } from "@/lib/platform/log";

/** A client that takes nothing for this long loses its download, which frees whatever feeds it. */
const STALL_TIMEOUT_MS = 60_000;

export function downloadHeaders(fileName: string, contentType: string, requestId: string) {
  return {
    "content-type": `${contentType}; charset=utf-8`,
    "content-disposition": `attachment; filename="${fileName}"`,
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    "x-request-id": requestId,
  };
}

/**
 * Asks for each part once the client has taken the last, and always ends `parts`. The first is read before the
 * answer starts, so that a failure there is still an ordinary error.
 */
export async function streamText(parts: AsyncGenerator<string>, { method, signal }: Request) {
  let next = await parts.next();
  let stalled: NodeJS.Timeout | undefined;
  const end = async () => {
    clearTimeout(stalled);
    await parts.return(undefined);
  };
  if (method === "HEAD" || signal.aborted) return end().then(() => null);

  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      clearTimeout(stalled);
      if (next.done) return controller.close();
      controller.enqueue(Buffer.from(next.value));
      next = await parts.next().catch((err: unknown) => {
        log.warn({ err }, "A download broke off");
        throw err;
      });
      stalled = setTimeout(() => {
        controller.error(new Error("The client stopped reading."));
        void end();
      }, STALL_TIMEOUT_MS).unref();
    },
    cancel: end,
  });
}

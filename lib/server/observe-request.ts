import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from "node:http";
import { newId } from "@/lib/platform/ids";
import { log } from "@/lib/platform/log";
import { metrics } from "@/lib/platform/metrics";
import { type Settings, settings } from "@/lib/platform/settings";

/** As nginx has it: the caller left before any answer. */
const CALLER_LEFT = 499;
const MAX_LOGGED_PATH_LENGTH = 300;
/** Longer than any id, so it may be a key that was pasted into an address. */
const TOKEN = /[\w-]{40,}/g;

/** Notes the request id as an answer's headers go out, since node:http keeps none that are passed this way. */
export function requestIdIn(headers: unknown): string | undefined {
  const given = headers as OutgoingHttpHeaders | undefined;
  const id = given?.["x-request-id"] ?? given?.["request-id"];
  return typeof id === "string" ? id : undefined;
}

/** A 402 is an answer, and is already in the ledger. A missing page is mostly a browser looking for icons. */
function isLogged(which: Settings["logRequests"], route: string, status: number): boolean {
  if (which !== "failed") return which === "all";
  return route === "page" ? status >= 500 : status >= 400 && status !== 402 && status !== CALLER_LEFT;
}

/** Times a request and may log it. A query, a header or a body can hold a secret, so none is logged. */
export function observeRequest(
  request: IncomingMessage,
  response: ServerResponse & { requestId?: string | undefined },
  route: string,
): void {
  const began = performance.now();
  const { method = "", url = "" } = request;
  response.on("close", () => {
    const elapsedMs = performance.now() - began;
    const status = response.headersSent ? response.statusCode : CALLER_LEFT;
    metrics.requestSeconds.observe({ method, route, status }, elapsedMs / 1000);
    if (!isLogged(settings().logRequests, route, status)) return;

    const [path = ""] = url.split("?", 1);
    const fields = {
      requestId: response.requestId ?? response.getHeader("x-request-id") ?? newId("req"),
      method,
      path: path.replace(TOKEN, "[Redacted]").slice(0, MAX_LOGGED_PATH_LENGTH),
      status,
      durationMs: Math.round(elapsedMs * 10) / 10,
      client: request.headers["x-outlay-client-address"],
    };
    log[status >= 500 ? "warn" : "info"](fields, "Request");
  });
}

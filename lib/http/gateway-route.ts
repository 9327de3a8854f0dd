// Like route.ts, for callers that are a vendor's own SDK: keys, bodies and errors are in that vendor's form.
import { z } from "zod";
import { ERROR_STATUS, OutlayError } from "@/lib/contracts/errors";
import { numberInQuery, textIn } from "@/lib/contracts/fields";
import { GATEWAY_PATHS, MAX_GATEWAY_WAIT_SECONDS } from "@/lib/contracts/gateway";
import type { Operation } from "@/lib/contracts/operation";
import { parseInput } from "@/lib/contracts/parse-input";
import { MAX_PURPOSE_LENGTH } from "@/lib/contracts/payments";
import type { ProviderName } from "@/lib/contracts/providers";
import type { AgentActor, Caller } from "@/lib/domain/actor";
import { type Endpoint, type Fields, isFields } from "@/lib/features/gateway/endpoints/endpoint";
import { forwardFreeCall, forwardMeteredCall } from "@/lib/features/gateway/forward-call";
import { GatewayError } from "@/lib/features/gateway/refusal";
import { type Failure, VENDORS } from "@/lib/features/gateway/vendors";
import { identifyKey, recallAgentKey, unlessKeyHasEnded } from "@/lib/features/keys/identify-key";
import { newId } from "@/lib/platform/ids";
import { authenticate, bearerKey } from "./authenticate";
import { limitRate } from "./limit-rate";
import { readJsonAsSent } from "./read-body";
import { asUtf8, readRunId } from "./read-headers";
import { jsonResponse, toPublicError } from "./respond";
import type { RouteHandler } from "./route";

const MAX_DEPTH = 200;

const optionHeaders = z.object({
  "Outlay-Purpose": textIn(MAX_PURPOSE_LENGTH).optional(),
  "Outlay-Wait-Seconds": numberInQuery(0, MAX_GATEWAY_WAIT_SECONDS).default(0),
});

export function meteredRoute(operation: Operation, endpoint: Endpoint): RouteHandler {
  return gatewayRoute(
    operation,
    async (request, agent, path) => {
      const { headers, signal } = request;
      const options = parseInput(optionHeaders, {
        "Outlay-Purpose": asUtf8(headers.get("outlay-purpose") ?? "") || undefined,
        "Outlay-Wait-Seconds": headers.get("outlay-wait-seconds") || undefined,
      });
      return forwardMeteredCall(endpoint, {
        agent,
        path,
        headers,
        signal,
        request: await readFields(request, operation),
        runId: readRunId(request),
        purpose: options["Outlay-Purpose"],
        waitSeconds: options["Outlay-Wait-Seconds"],
      });
    },
    { checksKeyUnderLock: true },
  );
}

export function freeRoute(operation: Operation): RouteHandler {
  return gatewayRoute(operation, async (request, _agent, path) => {
    const body = operation.body && JSON.stringify(await readFields(request, operation));
    return forwardFreeCall(
      providerOf(operation.path),
      { path, headers: request.headers, body },
      request.signal,
    );
  });
}

/** Everything else under /gateway, so that a wrong base URL or an unpriced route gets an explanation. */
export function refuseOtherRoutes(request: Request): Response {
  const { pathname } = new URL(request.url);
  const provider = providerOf(pathname);
  const served = provider === "openai" ? "Chat Completions, Responses, embeddings" : "Messages";
  const message =
    `Outlay does not forward ${request.method} ${pathname}, because it cannot price it. For ${provider} it serves ` +
    `${served}, token counts and model lists, at a base URL that ends in ${GATEWAY_PATHS[provider]}.`;
  return vendorErrorResponse(provider, new OutlayError("not_found", message));
}

function gatewayRoute(
  operation: Operation,
  handler: (request: Request, agent: AgentActor, vendorPath: string) => Promise<Response>,
  { checksKeyUnderLock = false } = {},
): RouteHandler {
  const provider = providerOf(operation.path);
  const pattern = operation.path.slice(GATEWAY_PATHS[provider].length);
  return async (request, context) => {
    // Anthropic's SDK sends its key in a header of its own.
    const key = request.headers.get("x-api-key");
    const identify = () => (key ? identifyKey(key) : authenticate(request));
    let recalled: AgentActor | undefined;
    try {
      if (checksKeyUnderLock) recalled = recallAgentKey(key || (bearerKey(request) ?? ""));
      const agent = admitAgent(recalled ?? (await identify()));
      const { model } = pattern.includes("{") ? await context.params : {};
      const path = pattern.replace("{model}", () => pathSegment(String(model)));
      return await handler(request, agent, path + new URL(request.url).search);
    } catch (error) {
      return vendorErrorResponse(provider, recalled ? await unlessKeyHasEnded(error, identify) : error);
    }
  };
}

function providerOf(path: string): ProviderName {
  return path.startsWith(GATEWAY_PATHS.anthropic) ? "anthropic" : "openai";
}

/** A name of only dots would step out of the route, with the vendor's key attached. */
function pathSegment(name: string): string {
  if (/(^|[/\\])\.+([/\\]|$)/.test(name)) throw new OutlayError("not_found", `There is no model "${name}".`);
  return encodeURIComponent(name);
}

function admitAgent(caller: Caller): AgentActor {
  limitRate(caller);
  if (caller.kind !== "agent") throw new OutlayError("forbidden", "The gateway needs an agent's key.");
  return caller;
}

async function readFields(request: Request, { maxBodyBytes }: Operation): Promise<Fields> {
  const body = await readJsonAsSent(request, maxBodyBytes);
  if (!isFields(body)) throw new OutlayError("invalid_request", "The body must be a JSON object.");
  if (isDeeperThan(body, MAX_DEPTH)) {
    throw new OutlayError("invalid_request", `The body must be nested at most ${MAX_DEPTH} levels deep.`);
  }
  return body;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((part) => isDeeperThan(part, levels - 1));
}

function vendorErrorResponse(provider: ProviderName, error: unknown): Response {
  const requestId = newId("req");
  const { mayRetry = false, ...failure } = toFailure(error, requestId);
  return jsonResponse(VENDORS[provider].errorBody(failure), failure.status, {
    [provider === "openai" ? "x-request-id" : "request-id"]: requestId,
    // Both vendors' SDKs obey this header before any rule of their own.
    "x-should-retry": String(mayRetry),
    ...(failure.status === 429 && { "retry-after": "1" }),
    ...(failure.decisionId && { "outlay-decision-id": failure.decisionId }),
  });
}

function toFailure(error: unknown, requestId: string): Failure & { mayRetry?: boolean } {
  if (error instanceof GatewayError) {
    return { status: error.status, code: error.code, message: error.message, ...error.extras };
  }
  const { code, message, extras } = toPublicError(error, requestId);
  const mayRetry = code === "rate_limited" || code === "unavailable";
  return { status: ERROR_STATUS[code], code, message, field: extras.field, mayRetry };
}

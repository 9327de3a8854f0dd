import { type OutboundAnswer, OutboundError, outboundRequest } from "@/lib/platform/outbound-http";
import type { Connection } from "../providers/provider-keys";
import { GatewayError } from "./refusal";
import { VENDORS } from "./vendors";

/** Long reasoning runs take many minutes. This is as long as a hold lasts by default. */
const TIMEOUT_MS = 60 * 60 * 1000;
/** Shorter keys are placeholders for servers that need none, and would match ordinary words. */
const MIN_SECRET_LENGTH = 8;
const RETURNED_HEADER =
  /^(content-type|(x-)?request-id|retry-after(-ms)?|x-should-retry|(x|anthropic)-ratelimit-.*)$/;

export interface VendorCall {
  /** Below the provider's base URL, with any query. */
  path: string;
  /** The agent's own headers. */
  headers: Headers;
  body?: string | undefined;
}

export function callVendor(
  connection: Connection,
  { path, headers, body }: VendorCall,
  signal?: AbortSignal,
) {
  const vendor = VENDORS[connection.name];
  const sent: Record<string, string> = { "user-agent": "Outlay", ...vendor.ownHeaders(connection.apiKey) };
  for (const name of vendor.passedHeaders) {
    const value = headers.get(name);
    if (value !== null) sent[name] = value;
  }
  if (body !== undefined) sent["content-type"] = "application/json";
  const method = body === undefined ? "GET" : "POST";
  const url = (connection.baseUrl ?? vendor.baseUrl) + path;
  return outboundRequest(url, { method, headers: sent, body, signal, timeoutMs: TIMEOUT_MS });
}

export const isSuccess = ({ statusCode }: OutboundAnswer) => statusCode >= 200 && statusCode < 300;

export function returnedHeaders({ headers }: OutboundAnswer, decisionId?: string): Record<string, string> {
  const returned = Object.entries(headers).filter(([name]) => RETURNED_HEADER.test(name));
  return {
    ...Object.fromEntries(returned.map(([name, value]) => [name, [value].flat().join(", ")])),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    ...(decisionId && { "outlay-decision-id": decisionId }),
  };
}

/** Passes a vendor's error on, unless it is about Outlay's own key or address, which the agent cannot mend. */
export async function relayError({ name, apiKey }: Connection, answer: OutboundAnswer, decisionId?: string) {
  const status = answer.statusCode;
  const text = await answer.body.text().catch(() => "");
  if (status === 401 || status < 400) {
    const problem = status === 401 ? "refused the key that Outlay holds" : "answered with a redirect";
    const message = `${name} ${problem}. An admin can correct it in Settings, Providers.`;
    throw new GatewayError(502, "provider_misconfigured", message, { decisionId });
  }
  const body = apiKey.length >= MIN_SECRET_LENGTH ? text.replaceAll(apiKey, "[hidden]") : text;
  return new Response(body, { status, headers: returnedHeaders(answer, decisionId) });
}

export function vendorUnreachable({ name }: Connection, error: unknown, decisionId?: string): GatewayError {
  const kind = error instanceof OutboundError ? error.kind : undefined;
  const cause = error instanceof OutboundError ? error.message : "The connection was lost";
  return new GatewayError(
    kind === "timeout" ? 504 : 502,
    "provider_unreachable",
    `${name} did not answer. ${cause}.`,
    {
      decisionId,
      mayRetry: kind !== "refused",
    },
  );
}

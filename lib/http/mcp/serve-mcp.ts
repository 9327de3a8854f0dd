import { isIP } from "node:net";
import {
  createMcpHandler,
  localhostAllowedHostnames,
  PARSE_ERROR,
  validateHostHeader,
  validateOriginHeader,
} from "@modelcontextprotocol/server";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import { identifyKey } from "@/lib/features/keys/identify-key";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { bearerKey } from "../authenticate";
import { limitRate } from "../limit-rate";
import { decodeJsonText, MAX_BODY_BYTES, readBytes } from "../read-body";
import { errorResponse, jsonResponse } from "../respond";
import { createServer } from "./create-server";
import { MAX_ENTRY_BYTES } from "./directory-tools";

/** Stateless: every request is authenticated afresh, so any process can answer it and a revocation holds at once. */
export async function serveMcp(request: Request): Promise<Response> {
  try {
    refuseForeignNames(request.headers);
    const agent = await authenticateAgent(request);
    const message = await readMessage(request);
    if ("refusal" in message) return message.refusal;
    const handler = createMcpHandler(() => createServer(agent, request), {
      // Nothing is ever announced, and an open stream would outlive its key.
      maxSubscriptions: 0,
      onerror: (err) => log.debug({ err }, "An MCP request was refused"),
    });
    return await handler.fetch(request, message);
  } catch (error) {
    return errorResponse(error);
  }
}

/** Read here, because the MCP package would turn text that is not UTF-8 into replacement characters unannounced. */
async function readMessage(request: Request): Promise<{ parsedBody: unknown } | { refusal: Response }> {
  const bytes = await readBytes(request, MAX_ENTRY_BYTES + MAX_BODY_BYTES);
  try {
    return { parsedBody: JSON.parse(decodeJsonText(bytes, request.headers.get("content-type"))) };
  } catch (cause) {
    const error = { code: PARSE_ERROR, message: `Parse error: ${(cause as Error).message.toWellFormed()}` };
    return { refusal: jsonResponse({ jsonrpc: "2.0", id: null, error }, 400) };
  }
}

/** Stops a page elsewhere from reaching a local Outlay, directly or by pointing its own name at it. */
function refuseForeignNames(headers: Headers): void {
  const { url } = settings();
  const ownNames = [new URL(url).hostname, ...localhostAllowedHostnames()];
  const host = validateHostHeader(headers.get("host"), ownNames);
  // Only a name can be rebound, so a bare address is safe.
  if (!host.ok && !isIP(host.hostname?.replace(/^\[|\]$/g, "") ?? ""))
    throw new OutlayError("forbidden", `${host.message}. Use ${url}/mcp, or set OUTLAY_URL to this address.`);
  const origin = validateOriginHeader(headers.get("origin"), ownNames);
  if (!origin.ok)
    throw new OutlayError("forbidden", `${origin.message}. Other sites' pages cannot call /mcp.`);
}

async function authenticateAgent(request: Request): Promise<AgentActor> {
  const key = bearerKey(request);
  if (key === undefined)
    throw new OutlayError("invalid_key", `Send an agent's key as "Authorization: Bearer KEY".`);
  const caller = await identifyKey(key);
  limitRate(caller);
  if (caller.kind !== "agent") throw new OutlayError("forbidden", "This needs an agent's key.");
  return caller;
}

// Only the routes that use this file read an agent's cookie, so it opens nothing in the control room.
import { parse } from "hono/utils/cookie";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor, Caller } from "@/lib/domain/actor";
import { AGENT_COOKIE } from "@/lib/domain/agent-cookie";
import { findSignedInAgent, OWN_SITE } from "@/lib/features/agent-sessions/agent-sessions";
import { readDirectorySettings } from "@/lib/features/directory/directory-settings";
import { settings } from "@/lib/platform/settings";
import { authenticate, authorize, bearerKey } from "../authenticate";
import { limitRate } from "../limit-rate";
import { refuseCrossSiteWrite } from "../refuse-cross-site";
import { readSession } from "../session-cookie";

export function signInNeeded(problem = "You are not signed in, or your session has ended."): OutlayError {
  const remedy = `Call the ${AGENT_COOKIE} tool at ${settings().url}/mcp, and open the url that it returns.`;
  return new OutlayError("invalid_key", `${problem} ${remedy}`);
}

export async function readAgentSession(headers: Headers): Promise<AgentActor | undefined> {
  const cookie = parse(headers.get("cookie") ?? "", AGENT_COOKIE)[AGENT_COOKIE];
  return cookie ? findSignedInAgent(cookie, OWN_SITE) : undefined;
}

/** A key, else an agent's cookie, else a user's. */
async function findVisitor(request: Request): Promise<Caller | undefined> {
  if (bearerKey(request) !== undefined) return authenticate(request);
  const agent = await readAgentSession(request.headers);
  if (!agent) return (await readSession(request.headers)) && authenticate(request);
  refuseCrossSiteWrite(request);
  return agent;
}

export async function authenticateVisitor(request: Request): Promise<Caller> {
  const visitor = await findVisitor(request);
  if (!visitor) throw signInNeeded();
  return visitor;
}

/** Who is reading the directory: null for a stranger, whom only a public one admits. */
export async function admitDirectoryReader(request: Request): Promise<Caller | null> {
  const visitor = await findVisitor(request);
  if (visitor) limitRate(visitor);
  if ((await readDirectorySettings()).public) return visitor ?? null;
  if (!visitor) throw signInNeeded();
  authorize(visitor, ["viewer", "agent"]);
  return visitor;
}

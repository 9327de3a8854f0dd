import { introspectAgentSession } from "@/lib/contracts/agent-sessions";
import { introspectSiteSession } from "@/lib/features/agent-sessions/merchant-sessions";
import { route } from "@/lib/http/route";

export const POST = route(introspectAgentSession, ({ caller, body }) =>
  introspectSiteSession(caller, body.cookie),
);

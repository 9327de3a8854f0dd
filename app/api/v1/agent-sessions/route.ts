import { createAgentSession } from "@/lib/contracts/agent-sessions";
import { openSiteSession } from "@/lib/features/agent-sessions/merchant-sessions";
import { route } from "@/lib/http/route";

export const POST = route(createAgentSession, ({ caller, body }) => openSiteSession(caller, body.token));

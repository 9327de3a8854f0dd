import { redeemAgentLink } from "@/lib/contracts/agent-sessions";
import { redeemSiteLink } from "@/lib/features/agent-sessions/merchant-sessions";
import { route } from "@/lib/http/route";

export const POST = route(redeemAgentLink, ({ caller, body }) => redeemSiteLink(caller, body.link));

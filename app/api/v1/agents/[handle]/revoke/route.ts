import * as api from "@/lib/contracts/agents";
import { revokeAgent } from "@/lib/features/agents/revoke-agent";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.revokeAgent, (call) => revokeAgent(onAgent(call)));

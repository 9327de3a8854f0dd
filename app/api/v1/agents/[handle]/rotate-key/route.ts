import * as api from "@/lib/contracts/agents";
import { rotateAgentKey } from "@/lib/features/agents/agent-keys";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.rotateKey, (call) => rotateAgentKey(onAgent(call), call.body));

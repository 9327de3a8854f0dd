import * as api from "@/lib/contracts/agents";
import { withdrawFromAgent } from "@/lib/features/agents/fund-agent";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.withdraw, (call) => withdrawFromAgent(onAgent(call), call.body.amount));

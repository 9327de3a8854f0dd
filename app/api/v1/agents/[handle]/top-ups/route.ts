import * as api from "@/lib/contracts/agents";
import { topUpAgent } from "@/lib/features/agents/fund-agent";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.topUp, (call) => topUpAgent(onAgent(call), call.body));

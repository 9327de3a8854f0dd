import * as api from "@/lib/contracts/agents";
import { pauseAgent } from "@/lib/features/agents/pause-agent";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.pauseAgent, (call) => pauseAgent(onAgent(call)));

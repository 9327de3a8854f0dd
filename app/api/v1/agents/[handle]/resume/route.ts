import * as api from "@/lib/contracts/agents";
import { resumeAgent } from "@/lib/features/agents/pause-agent";
import { onAgent } from "@/lib/http/actions";
import { route } from "@/lib/http/route";

export const POST = route(api.resumeAgent, (call) => resumeAgent(onAgent(call)));

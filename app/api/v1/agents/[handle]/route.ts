import * as api from "@/lib/contracts/agents";
import { getAgent } from "@/lib/features/agents/read-agents";
import { agentReply } from "@/lib/http/replies";
import { route } from "@/lib/http/route";

export const GET = route(api.getAgent, async ({ params }) => agentReply(await getAgent(params.handle)));

import { pageQuery } from "@/lib/contracts/fields";
import { parseInput } from "@/lib/contracts/parse-input";
import { getAgent } from "@/lib/features/agents/read-agents";
import { listDecisions } from "@/lib/features/decisions/read-decisions";
import { limitRate } from "@/lib/http/limit-rate";
import { agentPage } from "@/lib/http/visitors/agent-page";
import { readAgentSession, signInNeeded } from "@/lib/http/visitors/identify-visitor";
import { errorPage } from "@/lib/http/visitors/plain-page";

export async function GET(request: Request): Promise<Response> {
  try {
    const agent = await readAgentSession(request.headers);
    if (!agent) throw signInNeeded();
    limitRate(agent);
    const page = parseInput(pageQuery, {
      cursor: new URL(request.url).searchParams.get("cursor") || undefined,
    });
    return await agentPage(await getAgent(agent.name), await listDecisions(agent, page));
  } catch (error) {
    return errorPage(error);
  }
}

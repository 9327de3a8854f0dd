import type { AgentView } from "@/lib/contracts/agents";
import type { DecisionView } from "@/lib/contracts/decisions";
import type { Decision } from "@/lib/domain/decision";
import { toDecisionView } from "@/lib/records/decision-view";
import { Reply } from "./route";

/** Only an approved payment answers 200, so a caller that checks nothing else cannot spend without approval. */
export function paymentReply(decision: Decision): Reply<DecisionView> {
  return new Reply(toDecisionView(decision), { status: decision.status === "approved" ? 200 : 402 });
}

export function agentReply(agent: AgentView): Reply<AgentView> {
  return new Reply(agent, { headers: { etag: `"${agent.mandateVersion ?? 0}"` } });
}

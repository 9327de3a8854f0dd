import type { DecisionView } from "@/lib/contracts/decisions";
import type { Reason, Warning } from "@/lib/domain/decision";
import { dollars } from "./money";

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : nouns}`;
}

export const REASON_LABELS: Record<Reason, string> = {
  per_call_limit_exceeded: "Over the per-call limit",
  run_limit_exceeded: "Over the run limit",
  hourly_limit_exceeded: "Over the hourly limit",
  daily_limit_exceeded: "Over the daily limit",
  weekly_limit_exceeded: "Over the weekly limit",
  monthly_limit_exceeded: "Over the monthly limit",
  total_limit_exceeded: "Over the total limit",
  insufficient_balance: "Balance too low",
  counterparty_not_allowed: "Counterparty not allowed",
  counterparty_not_found: "No such account",
  mandate_not_found: "No mandate",
  mandate_expired: "Mandate expired",
  agent_paused: "Agent paused",
  agent_revoked: "Agent revoked",
  spending_frozen: "Spending frozen",
  too_many_queued: "Too many waiting",
  approval_required: "Needs review",
  approval_expired: "Expired unanswered",
  rejected_by_reviewer: "By a reviewer",
  cancelled: "Withdrawn by the agent",
};

export const WARNING_TEXTS: Record<Warning, string> = {
  zero_amount: "The amount is zero.",
  matches_agent_handle:
    "The counterparty looks like an agent's handle without “agent:”, so it counts as an outside vendor.",
  settled_at_estimate: "Nobody reported the real cost, so the hold was settled at its estimate.",
  cost_exceeded_hold: "The real cost was more than the hold.",
};

/** The rule that queued a decision, in a few words. A parent's rule says whose it is. */
export function describeCause(
  { rule, limit, agent, message }: DecisionView["queuedFor"][number],
  payer: string,
): string {
  const whose = agent && agent !== payer ? ` (${agent})` : "";
  if (rule === "requireApprovalAbove" && limit) return `Review above ${dollars(limit)}${whose}`;
  if (rule === "requireTwoApprovalsAbove" && limit) return `Two approvals above ${dollars(limit)}${whose}`;
  if (rule === "reviewUnlistedCounterparties") return `Unlisted counterparty${whose}`;
  if (rule === "x402Payee") return "Unconfirmed address";
  return rule === "reviewAll" ? "Everything is under review" : message;
}

/** Who or what answered a decision that was queued. */
export function describeOutcome({ status, reasons, reviews }: DecisionView, viewerId: string): string {
  const names = reviews
    .filter(({ verdict }) => verdict === status)
    .map(({ by }) => (by.id === viewerId ? "you" : by.name));
  if (names.length > 0) return `${status === "approved" ? "Approved" : "Rejected"} by ${names.join(" and ")}`;
  return reasons.map((reason) => REASON_LABELS[reason]).join(", ");
}

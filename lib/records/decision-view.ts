import type { DecisionView } from "@/lib/contracts/decisions";
import { type Decision, reasonsOf } from "@/lib/domain/decision";
import { formatAmount, formatOptionalAmount } from "@/lib/domain/money";
import { settings } from "@/lib/platform/settings";

/** A decision as the API and the webhooks show it. */
export function toDecisionView(decision: Decision): DecisionView {
  return {
    id: decision.id,
    status: decision.status,
    state: decision.state,
    reasons: reasonsOf(decision.details),
    details: decision.details,
    warnings: decision.warnings,
    agent: decision.agent,
    amount: formatAmount(decision.amount),
    settledAmount: formatOptionalAmount(decision.settledAmount),
    refundedAmount: formatAmount(decision.refundedAmount),
    to: decision.counterparty,
    purpose: decision.purpose,
    runId: decision.runId,
    hold: decision.hold,
    origin: decision.origin,
    metadata: decision.metadata,
    context: decision.context,
    queuedFor: decision.queuedFor,
    approvalsNeeded: decision.approvalsNeeded,
    reviews: decision.reviews,
    mandateVersion: decision.mandateVersion,
    remaining: formatOptionalAmount(decision.remaining),
    balance: formatOptionalAmount(decision.balance),
    expiresAt: decision.expiresAt?.toISOString() ?? null,
    claimedAt: decision.claimedAt?.toISOString() ?? null,
    reviewUrl: decision.queuedFor.length > 0 ? `${settings().url}/decisions/${decision.id}` : null,
    createdAt: decision.createdAt.toISOString(),
    updatedAt: decision.updatedAt.toISOString(),
  };
}

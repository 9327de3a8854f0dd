// The wording of every reason, written so that a model or a person can act on it.
import type { Detail, Reason } from "./decision";
import type { CumulativeLimit } from "./mandate";
import { atLeastZero, formatAmount, formatDollars, type Nanos } from "./money";
import type { LimitUse } from "./standing";

const LIMITS: Record<CumulativeLimit, { code: Reason; name: string }> = {
  perRunLimit: { code: "run_limit_exceeded", name: "run limit" },
  hourlyLimit: { code: "hourly_limit_exceeded", name: "hourly limit" },
  dailyLimit: { code: "daily_limit_exceeded", name: "daily limit" },
  weeklyLimit: { code: "weekly_limit_exceeded", name: "weekly limit" },
  monthlyLimit: { code: "monthly_limit_exceeded", name: "monthly limit" },
  totalLimit: { code: "total_limit_exceeded", name: "total limit" },
};

export function limitName(rule: CumulativeLimit): string {
  return LIMITS[rule].name;
}

export function overLimit(agent: string, amount: Nanos, use: LimitUse): Detail {
  const { code, name } = LIMITS[use.rule];
  const resetsAt = use.resetsAt === null ? null : new Date(use.resetsAt).toISOString();
  const message =
    `${formatDollars(amount)} does not fit ${agent}'s ${name} of ${formatDollars(use.limit)}: ` +
    `${formatDollars(use.used)} is spent or held and ${formatDollars(use.remaining)} is left. ` +
    (resetsAt ? `It resets at ${resetsAt}.` : "It does not reset; an admin can raise it.");
  return {
    code,
    message,
    agent,
    rule: use.rule,
    limit: formatAmount(use.limit),
    spent: formatAmount(use.used),
    remaining: formatAmount(use.remaining),
    ...(resetsAt && { resetsAt }),
  };
}

export const overPerCall = (agent: string, amount: Nanos, limit: Nanos): Detail => ({
  code: "per_call_limit_exceeded",
  message: `${formatDollars(amount)} is more than ${agent}'s per-call limit of ${formatDollars(limit)}.`,
  agent,
  rule: "perCallLimit",
  limit: formatAmount(limit),
});

export const overMaxPrice = (agent: string, amount: Nanos, limit: Nanos): Detail => ({
  code: "per_call_limit_exceeded",
  message: `${formatDollars(amount)} is more than the maxPrice of ${formatDollars(limit)} in ${agent}'s token.`,
  agent,
  rule: "maxPrice",
  limit: formatAmount(limit),
});

export const insufficientBalance = (agent: string, amount: Nanos, available: Nanos): Detail => ({
  code: "insufficient_balance",
  message: `${formatDollars(amount)} is more than ${agent}'s balance of ${formatDollars(available)}. An admin can top it up.`,
  agent,
  remaining: formatAmount(atLeastZero(available)),
});

export const blocked = (agent: string, to: string): Detail => ({
  code: "counterparty_not_allowed",
  message: `"${to}" is one of ${agent}'s blocked counterparties.`,
  agent,
  rule: "blockedCounterparties",
});

export const unlisted = (agent: string, to: string): Detail => ({
  code: "counterparty_not_allowed",
  message: `"${to}" is not one of ${agent}'s allowed counterparties. An admin can add it.`,
  agent,
  rule: "allowedCounterparties",
});

export const paysItself = (agent: string): Detail => ({
  code: "counterparty_not_allowed",
  message: "An agent cannot pay itself.",
  agent,
});

export const payeeNotFound = (to: string): Detail => ({
  code: "counterparty_not_found",
  message: `There is no open account "${to}". Check its spelling.`,
});

export const noMandate = (agent: string): Detail => ({
  code: "mandate_not_found",
  message: `${agent} has no mandate, so it can spend nothing until an admin gives it one.`,
  agent,
});

export const mandateExpired = (agent: string, at: Date): Detail => ({
  code: "mandate_expired",
  message: `${agent}'s mandate expired at ${at.toISOString()}. An admin can extend it.`,
  agent,
  rule: "expiresAt",
});

export const paused = (agent: string): Detail => ({
  code: "agent_paused",
  message: `${agent} is paused, and can spend nothing until an admin resumes it.`,
  agent,
});

export const revoked = (agent: string): Detail => ({
  code: "agent_revoked",
  message: `${agent} was revoked, and can never spend again.`,
  agent,
});

export const frozen = (): Detail => ({
  code: "spending_frozen",
  message: "All spending is frozen until an admin lifts the freeze.",
  rule: "frozen",
});

export const tooManyQueued = (agent: string, most: number): Detail => ({
  code: "too_many_queued",
  message: `${agent} already has ${most} payments waiting for review. Wait for an answer, or cancel one.`,
  agent,
});

export const needsApproval = (agent: string, amount: Nanos, threshold: Nanos): Detail => ({
  code: "approval_required",
  message: `${formatDollars(amount)} is above ${agent}'s review threshold of ${formatDollars(threshold)}, so a person must approve it first.`,
  agent,
  rule: "requireApprovalAbove",
  limit: formatAmount(threshold),
});

export const needsTwoApprovals = (agent: string, amount: Nanos, threshold: Nanos): Detail => ({
  code: "approval_required",
  message: `${formatDollars(amount)} is above ${agent}'s second review threshold of ${formatDollars(threshold)}, so two people must approve it first.`,
  agent,
  rule: "requireTwoApprovalsAbove",
  limit: formatAmount(threshold),
});

export const unlistedNeedsApproval = (agent: string, to: string): Detail => ({
  code: "approval_required",
  message: `"${to}" is not one of ${agent}'s allowed counterparties, so a person must approve it first.`,
  agent,
  rule: "reviewUnlistedCounterparties",
});

export const unconfirmedPayee = (host: string, address: string): Detail => ({
  code: "approval_required",
  message: `Nobody has confirmed that ${address} belongs to "${host}", so a person must approve it first. Approving confirms the pair.`,
  rule: "x402Payee",
});

export const everythingNeedsApproval = (): Detail => ({
  code: "approval_required",
  message: "All spending goes to review for now, so a person must approve this first.",
  rule: "reviewAll",
});

export const approvalExpired = (): Detail => ({
  code: "approval_expired",
  message: "Nobody reviewed this payment in time. Ask again if it is still needed.",
});

export const rejectedByReviewer = (note: string | null): Detail => ({
  code: "rejected_by_reviewer",
  message: note ? `A reviewer rejected this payment: ${note}` : "A reviewer rejected this payment.",
});

export const cancelled = (): Detail => ({
  code: "cancelled",
  message: "The agent withdrew this payment before it was reviewed.",
});

import type { Detail, Status } from "./decision";
import * as explain from "./explain";
import type { Mandate } from "./mandate";
import { atLeastZero, type Nanos } from "./money";
import { agentAccount } from "./names";
import { type Chain, limitUses, type Standing } from "./standing";

const MAX_QUEUED_PER_AGENT = 100;

/** The installation's two switches. */
export interface Controls {
  frozen: boolean;
  reviewAll: boolean;
}

/** The mandates and totals that bear on one payment. */
export interface Situation {
  chain: Chain;
  /** What the nearest balance up the chain can pay, and whose it is. Null if there is no balance. */
  funds: { agent: string; available: Nanos } | null;
  queuedCount: number;
  /** True if the payment names an account that this ledger does not have. */
  payeeMissing: boolean;
  controls: Controls;
}

export interface PaymentRequest {
  amount: Nanos;
  to: string;
  /** A cause for review that no mandate shows, such as an x402 address that nobody has confirmed. */
  reviewFor?: Detail | undefined;
  /** It spends a prepaid balance, which was counted, funded and reviewed when it was paid. */
  prepaid?: boolean;
}

export interface Verdict {
  status: Status;
  details: Detail[];
  /** How many people must approve it. Zero unless it is queued. */
  approvalsNeeded: number;
}

/** The one judge of payments. Live payments, approvals, dry runs and backtests all ask it. */
export function evaluate(situation: Situation, request: PaymentRequest, now: number): Verdict {
  // Rejection comes before queueing, so that no reviewer can approve past a limit.
  const failed = failedRules(situation, request, now);
  if (failed.length > 0) return { status: "rejected", details: failed, approvalsNeeded: 0 };

  // A person has already had their say on a prepaid amount, but the allowed list may have changed since.
  const causes = causesForReview(situation, request).filter(
    ({ rule }) => !request.prepaid || rule === "reviewUnlistedCounterparties",
  );
  if (causes.length === 0) return { status: "approved", details: [], approvalsNeeded: 0 };

  if (situation.queuedCount >= MAX_QUEUED_PER_AGENT) {
    const details = [explain.tooManyQueued(situation.chain[0].handle, MAX_QUEUED_PER_AGENT)];
    return { status: "rejected", details, approvalsNeeded: 0 };
  }
  const needsTwo = causes.some((cause) => cause.rule === "requireTwoApprovalsAbove");
  return { status: "queued", details: causes, approvalsNeeded: needsTwo ? 2 : 1 };
}

/** What stops a chain from spending at all, whatever the payment. */
export function stoppages(chain: Chain, controls: Controls, now: number): Detail[] {
  const found = controls.frozen ? [explain.frozen()] : [];
  for (const { handle, status, mandate } of chain) {
    if (status === "revoked") found.push(explain.revoked(handle));
    if (status === "paused") found.push(explain.paused(handle));
    if (mandate === null) found.push(explain.noMandate(handle));
    if (mandate?.expiresAt && mandate.expiresAt.getTime() <= now) {
      found.push(explain.mandateExpired(handle, mandate.expiresAt));
    }
  }
  return found;
}

function failedRules(situation: Situation, request: PaymentRequest, now: number): Detail[] {
  const { chain, funds, payeeMissing, controls } = situation;
  const { amount, to } = request;
  const failed = stoppages(chain, controls, now);

  for (const standing of chain) failed.push(...failedMandateRules(standing, request, now));
  if (funds && !request.prepaid && amount > atLeastZero(funds.available)) {
    failed.push(explain.insufficientBalance(funds.agent, amount, funds.available));
  }
  if (payeeMissing) failed.push(explain.payeeNotFound(to));
  if (to === agentAccount(chain[0].handle)) failed.push(explain.paysItself(chain[0].handle));
  return failed;
}

function failedMandateRules(standing: Standing, request: PaymentRequest, now: number): Detail[] {
  const { amount, to, prepaid } = request;
  const { handle, mandate } = standing;
  if (mandate === null) return [];
  const failed: Detail[] = [];

  if (exceeds(amount, mandate.perCallLimit))
    failed.push(explain.overPerCall(handle, amount, mandate.perCallLimit));
  for (const use of prepaid ? [] : limitUses(standing, now)) {
    if (amount > use.remaining) failed.push(explain.overLimit(handle, amount, use));
  }
  if (mandate.blockedCounterparties?.includes(to)) {
    failed.push(explain.blocked(handle, to));
  } else if (isUnlisted(mandate, to) && !mandate.reviewUnlistedCounterparties) {
    failed.push(explain.unlisted(handle, to));
  }
  return failed;
}

function causesForReview(
  { chain, controls }: Situation,
  { amount, to, reviewFor }: PaymentRequest,
): Detail[] {
  const causes: Detail[] = [];
  for (const { handle, mandate } of chain) {
    if (mandate === null) continue;
    if (exceeds(amount, mandate.requireTwoApprovalsAbove)) {
      causes.push(explain.needsTwoApprovals(handle, amount, mandate.requireTwoApprovalsAbove));
    } else if (exceeds(amount, mandate.requireApprovalAbove)) {
      causes.push(explain.needsApproval(handle, amount, mandate.requireApprovalAbove));
    }
    if (isUnlisted(mandate, to)) causes.push(explain.unlistedNeedsApproval(handle, to));
  }
  if (controls.reviewAll) causes.push(explain.everythingNeedsApproval());
  if (reviewFor) causes.push(reviewFor);
  return causes;
}

function exceeds(amount: Nanos, bound: Nanos | null): bound is Nanos {
  return bound !== null && amount > bound;
}

export function isUnlisted({ allowedCounterparties }: Mandate, to: string): boolean {
  return allowedCounterparties !== null && !allowedCounterparties.includes(to);
}

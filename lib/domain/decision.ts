import type { Actor } from "./actor";
import type { Nanos } from "./money";

export const STATUSES = ["approved", "queued", "rejected"] as const;
export type Status = (typeof STATUSES)[number];

/** Where the money is. */
export const STATES = ["held", "settled", "released", "refunded", "none"] as const;
export type State = (typeof STATES)[number];

/**
 * Who opened a decision. An agent closes only the holds that it opened itself, through the API.
 * A prepayment fills a prepaid balance. A draw spends from one, and so counts against no limit again.
 */
export const ORIGINS = ["api", "gateway", "x402", "merchant", "prepayment", "draw"] as const;
export type Origin = (typeof ORIGINS)[number];

export const REASONS = [
  "per_call_limit_exceeded",
  "run_limit_exceeded",
  "hourly_limit_exceeded",
  "daily_limit_exceeded",
  "weekly_limit_exceeded",
  "monthly_limit_exceeded",
  "total_limit_exceeded",
  "insufficient_balance",
  "counterparty_not_allowed",
  "counterparty_not_found",
  "mandate_not_found",
  "mandate_expired",
  "agent_paused",
  "agent_revoked",
  "spending_frozen",
  "too_many_queued",
  "approval_required",
  "approval_expired",
  "rejected_by_reviewer",
  "cancelled",
] as const;
export type Reason = (typeof REASONS)[number];

export const WARNINGS = [
  "zero_amount",
  "matches_agent_handle",
  "settled_at_estimate",
  "cost_exceeded_hold",
] as const;
export type Warning = (typeof WARNINGS)[number];

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** One reason, in the form that is stored and answered. */
export type Detail = {
  code: Reason;
  message: string;
  /** Whose rule it is. */
  agent?: string;
  /** The mandate field or switch behind it. */
  rule?: string;
  limit?: string;
  spent?: string;
  remaining?: string;
  resetsAt?: string;
};

export type Review = {
  verdict: "approved" | "rejected";
  by: { kind: Actor["kind"]; id: string; name: string };
  note: string | null;
  at: string;
};

/** The stored answer to one payment attempt. */
export interface Decision {
  id: string;
  agent: string;
  status: Status;
  state: State;
  amount: Nanos;
  settledAmount: Nanos | null;
  refundedAmount: Nanos;
  counterparty: string;
  purpose: string;
  runId: string | null;
  hold: boolean;
  origin: Origin;
  /** The agent's own notes. */
  metadata: JsonObject | null;
  /** What Outlay itself knows about the payment, such as the model and its tokens. */
  context: JsonObject | null;
  details: Detail[];
  warnings: Warning[];
  /** Why it went to review. This stays once `details` has moved on to the answer. */
  queuedFor: Detail[];
  approvalsNeeded: number;
  reviews: Review[];
  mandateVersion: number | null;
  remaining: Nanos | null;
  balance: Nanos | null;
  /** The agent whose balance paid, or null if none did. Money that comes back goes there. */
  funder: string | null;
  /** The part that the funder's earnings paid, which goes back to its earnings. */
  fromEarnings: Nanos;
  /** Picks the windows that this decision counts in. */
  chargedAt: Date | null;
  expiresAt: Date | null;
  claimedAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

export function reasonsOf(details: readonly Detail[]): Reason[] {
  return [...new Set(details.map((detail) => detail.code))];
}

/** Released or wholly refunded, so the approval no longer covers any work. */
export function isApprovalVoid({ status, state }: Pick<Decision, "status" | "state">): boolean {
  return status === "approved" && (state === "released" || state === "refunded");
}

/** A hold that timed out may be corrected by one late report. */
export function awaitsReport({ status, state, warnings }: Decision): boolean {
  if (status !== "approved") return false;
  return state === "held" || (state === "settled" && warnings.includes("settled_at_estimate"));
}

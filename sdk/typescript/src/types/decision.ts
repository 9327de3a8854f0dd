import type { PageQuery } from "../core/paged.js";
import type { Amount, AmountInput } from "./money.js";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export type DecisionStatus = "approved" | "queued" | "rejected";

/** Where the money is. */
export type DecisionState = "held" | "settled" | "released" | "refunded" | "none";

export type Reason =
  | "per_call_limit_exceeded"
  | "run_limit_exceeded"
  | "hourly_limit_exceeded"
  | "daily_limit_exceeded"
  | "weekly_limit_exceeded"
  | "monthly_limit_exceeded"
  | "total_limit_exceeded"
  | "insufficient_balance"
  | "counterparty_not_allowed"
  | "counterparty_not_found"
  | "mandate_not_found"
  | "mandate_expired"
  | "agent_paused"
  | "agent_revoked"
  | "spending_frozen"
  | "too_many_queued"
  | "approval_required"
  | "approval_expired"
  | "rejected_by_reviewer"
  | "cancelled";

export type Warning = "zero_amount" | "matches_agent_handle" | "settled_at_estimate" | "cost_exceeded_hold";

/** One reason, with a message that a model or a person can act on. */
export interface Detail {
  code: Reason;
  message: string;
  /** Whose rule it is: the paying agent or one of its parents. */
  agent?: string;
  /** The mandate field or switch behind it. */
  rule?: string;
  limit?: Amount;
  spent?: Amount;
  remaining?: Amount;
  resetsAt?: string;
}

export interface Actor {
  kind: "user" | "admin_key" | "agent" | "merchant" | "system";
  id: string;
  name: string;
}

export interface Review {
  verdict: "approved" | "rejected";
  by: Actor;
  note: string | null;
  at: string;
}

/** The stored answer to one payment attempt. */
export interface Decision {
  id: string;
  status: DecisionStatus;
  state: DecisionState;
  reasons: Reason[];
  details: Detail[];
  warnings: Warning[];
  agent: string;
  /** What was asked for. It never changes. */
  amount: Amount;
  settledAmount: Amount | null;
  refundedAmount: Amount;
  to: string;
  purpose: string;
  runId: string | null;
  hold: boolean;
  /** A `draw` spends what a `prepayment` has already counted, so leave draws out of a sum. */
  origin: "api" | "gateway" | "x402" | "merchant" | "prepayment" | "draw";
  metadata: JsonObject | null;
  /** What Outlay itself knows of the payment, such as the model and its tokens. */
  context: JsonObject | null;
  /** Why it went to review, if it did. */
  queuedFor: Detail[];
  approvalsNeeded: number;
  reviews: Review[];
  mandateVersion: number | null;
  /** The least room left under the balance and the limits, or `null` where nothing limits it. */
  remaining: Amount | null;
  balance: Amount | null;
  /** When an unanswered review or an unreported hold times out. */
  expiresAt: string | null;
  claimedAt: string | null;
  reviewUrl: string | null;
  createdAt: string;
  updatedAt: string;
}

export interface Claim {
  amount: AmountInput;
  /** A vendor's name, `agent:HANDLE` or `merchant:HANDLE`. */
  to: string;
}

export interface Payment extends Claim {
  purpose: string;
  runId?: string;
  /** Set the amount aside, to settle at the real cost later. */
  hold?: boolean;
  metadata?: JsonObject;
}

export interface Preview extends Pick<Decision, "reasons" | "details" | "warnings" | "remaining"> {
  wouldBe: DecisionStatus;
}

export interface DecisionQuery extends PageQuery {
  status?: DecisionStatus;
  state?: DecisionState;
  agent?: string;
  to?: string;
  runId?: string;
  /** Text in the purpose, counterparty, agent or run, or a whole id. */
  search?: string;
  since?: Date | string;
  until?: Date | string;
}

export type LedgerQuery = Omit<DecisionQuery, "agent">;

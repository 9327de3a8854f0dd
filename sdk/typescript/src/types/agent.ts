import type { PageQuery } from "../core/paged.js";
import type { Decision } from "./decision.js";
import type { Amount, AmountInput } from "./money.js";

export type AgentStatus = "active" | "paused" | "revoked";

type CumulativeLimit =
  "perRunLimit" | "hourlyLimit" | "dailyLimit" | "weeklyLimit" | "monthlyLimit" | "totalLimit";
type AmountRule = "perCallLimit" | CumulativeLimit | "requireApprovalAbove" | "requireTwoApprovalsAbove";

/** An agent's rules. For an amount, `null` is no rule and zero allows nothing. */
export interface Mandate extends Record<AmountRule, Amount | null> {
  /** `null` allows all and `[]` allows none. */
  allowedCounterparties: string[] | null;
  blockedCounterparties: string[] | null;
  /** Queue a payment to a counterparty that is not on the allowed list, instead of rejecting it. */
  reviewUnlistedCounterparties: boolean;
  timeZone: string;
  approvalTimeoutSeconds: number;
  holdTimeoutSeconds: number;
  expiresAt: string | null;
  spendEarnings: boolean;
  /** The agent may create sub-agents with its own key. */
  canDelegate: boolean;
}

/** An omitted field stays as it is, and only `null` removes a rule. */
export type MandateInput = {
  [Rule in keyof Mandate]?:
    (Rule extends AmountRule ? AmountInput : Rule extends "expiresAt" ? Date | string : Mandate[Rule]) | null;
};

export interface LimitUse {
  rule: CumulativeLimit;
  limit: Amount;
  spent: Amount;
  held: Amount;
  remaining: Amount;
  resetsAt: string | null;
}

export interface Agent {
  handle: string;
  status: AgentStatus;
  /** The parent whose pause covers this agent. */
  pausedThrough: string | null;
  /** Why Outlay itself paused it. */
  statusNote: string | null;
  /** A team is a parent that has no key and does not spend itself. */
  team: boolean;
  parent: string | null;
  /** Its parent created it, with the parent's own key. */
  delegated: boolean;
  mandate: Mandate | null;
  mandateVersion: number | null;
  /** `null` where the agent runs on its limits alone. */
  balance: Amount | null;
  /** The agent whose balance pays: this one, or its nearest parent with one. */
  drawsOn: string | null;
  earnings: Amount;
  remaining: Amount | null;
  held: Amount;
  /** Settled spend in the current windows, sub-agents included. */
  spent: Record<"hour" | "day" | "week" | "month" | "total", Amount>;
  limits: LimitUse[];
  queuedCount: number;
  createdAt: string;
  revokedAt: string | null;
}

export interface CreatedAgent extends Agent {
  /** Shown this once. */
  key: string;
}

/** The short form of a mandate. */
export interface Budget {
  /** The period's limit. 0 means a zero balance, which a top-up unlocks. */
  amount: AmountInput;
  period: "hourly" | "daily" | "run";
  perCallLimit?: AmountInput;
}

export interface NewSubAgent {
  handle: string;
  mandate?: MandateInput;
  budget?: Budget;
}

export interface NewAgent extends NewSubAgent {
  balance?: AmountInput | null;
  /** The team or agent whose mandate also applies to this one. */
  parent?: string;
}

export interface AgentQuery extends PageQuery {
  status?: AgentStatus;
  parent?: string;
  search?: string;
}

export interface RotatedKey {
  key: string;
  /** The sub-agents that were made with its old keys. */
  subAgents: string[];
}

export interface Ledger {
  totalSpentToday: Amount;
  held: Amount;
  remaining: Amount | null;
  balance: Amount | null;
  /** Every attempt, newest first. */
  calls: Decision[];
  nextCursor: string | null;
}

/** The two switches that cover the whole installation. */
export interface Controls {
  /** Every payment is rejected. */
  frozen: boolean;
  /** Every payment that fits goes to review. */
  reviewAll: boolean;
}

import type { Nanos } from "./money";

export const CUMULATIVE_LIMITS = [
  "perRunLimit",
  "hourlyLimit",
  "dailyLimit",
  "weeklyLimit",
  "monthlyLimit",
  "totalLimit",
] as const;
export type CumulativeLimit = (typeof CUMULATIVE_LIMITS)[number];

export const AMOUNT_RULES = [
  "perCallLimit",
  ...CUMULATIVE_LIMITS,
  "requireApprovalAbove",
  "requireTwoApprovalsAbove",
] as const;
export type AmountRule = (typeof AMOUNT_RULES)[number];

export const AMOUNT_RULE_LABELS: Record<AmountRule, string> = {
  perCallLimit: "Per-call limit",
  perRunLimit: "Run limit",
  hourlyLimit: "Hourly limit",
  dailyLimit: "Daily limit",
  weeklyLimit: "Weekly limit",
  monthlyLimit: "Monthly limit",
  totalLimit: "Total limit",
  requireApprovalAbove: "Review above",
  requireTwoApprovalsAbove: "Two approvals above",
};

/** An agent's rules. For an amount, `null` is no rule and zero allows nothing. */
export interface Mandate extends Record<AmountRule, Nanos | null> {
  /** `null` allows all and `[]` allows none. */
  allowedCounterparties: string[] | null;
  blockedCounterparties: string[] | null;
  /** Queue a payment to a counterparty that is not on the allowed list, instead of rejecting it. */
  reviewUnlistedCounterparties: boolean;
  timeZone: string;
  approvalTimeoutSeconds: number;
  holdTimeoutSeconds: number;
  expiresAt: Date | null;
  spendEarnings: boolean;
  canDelegate: boolean;
}

export const DEFAULT_MANDATE: Mandate = {
  perCallLimit: null,
  perRunLimit: null,
  hourlyLimit: null,
  dailyLimit: null,
  weeklyLimit: null,
  monthlyLimit: null,
  totalLimit: null,
  requireApprovalAbove: null,
  requireTwoApprovalsAbove: null,
  allowedCounterparties: null,
  blockedCounterparties: null,
  reviewUnlistedCounterparties: false,
  timeZone: "UTC",
  approvalTimeoutSeconds: 24 * 60 * 60,
  holdTimeoutSeconds: 60 * 60,
  expiresAt: null,
  spendEarnings: false,
  canDelegate: false,
};

export type MandateEdit = { [Rule in keyof Mandate]?: Mandate[Rule] | null };

/** An omitted field stays as it is, and `null` puts a field back to its default. */
export function editMandate(current: Mandate | null, edit: MandateEdit): Mandate {
  const next = { ...(current ?? DEFAULT_MANDATE) };
  const apply = <Rule extends keyof Mandate>(rule: Rule) => {
    if (edit[rule] !== undefined) next[rule] = edit[rule] ?? DEFAULT_MANDATE[rule];
  };
  (Object.keys(DEFAULT_MANDATE) as (keyof Mandate)[]).forEach(apply);
  return next;
}

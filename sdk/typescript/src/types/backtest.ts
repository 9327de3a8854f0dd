import type { Decision, DecisionStatus } from "./decision.js";
import type { Amount } from "./money.js";

/** `reasons` and `details` are those under the proposed mandate. */
export interface ChangedDecision extends Pick<
  Decision,
  "id" | "agent" | "amount" | "to" | "purpose" | "runId" | "createdAt" | "reasons" | "details"
> {
  /** Its answer in the replay of the current mandate. */
  was: DecisionStatus;
  wouldBe: DecisionStatus;
}

/** `approved`, `queued` and `rejected` count the answers under the proposed mandate. */
export interface Backtest extends Record<DecisionStatus, number> {
  since: string;
  until: string;
  total: number;
  changed: number;
  /** The same three counts in the replay of the current mandate. */
  current: Record<DecisionStatus, number>;
  /** What would no longer have been spent. */
  stoppedAmount: Amount;
  /** What would have been spent that the current mandate stops. */
  allowedAmount: Amount;
  extraReviews: number;
  savedReviews: number;
  assumptions: string[];
  /** A page of the changed ones, newest first. */
  decisions: ChangedDecision[];
  nextCursor: string | null;
}

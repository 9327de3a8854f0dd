import type { Nanos } from "@/lib/domain/money";
import { agentAccount, isAccount } from "@/lib/domain/names";

/** `credit` is what an agent with no balance pays from. It goes negative by what the agent has spent. */
export type Pocket = "balance" | "earnings" | "held" | "credit";

/** One side of an entry: a pocket of an account, or a place that keeps no row and needs no lock. */
export type Place = { account: string; pocket: Pocket } | { name: string };

export type EntryKind =
  | "payment"
  | "hold"
  | "settlement"
  | "overrun"
  | "release"
  | "correction"
  | "refund"
  | "draw"
  | "payout"
  | "top_up"
  | "withdrawal";

export interface Entry {
  kind: EntryKind;
  from: Place;
  to: Place;
  amount: Nanos;
  agent: string | null;
  /** For a decision's entries. */
  spend?: {
    decisionId: string;
    /** The signed change to what counts against the limits of the agent and its parents. */
    counted: Nanos;
    chargedAt: Date;
    runId: string | null;
  };
}

/** Where top-ups come from and withdrawals go. */
export const FUNDING: Place = { name: "outside:funding" };

/** Where a merchant's earnings go once an admin has paid them out. */
export const PAYOUTS: Place = { name: "outside:payouts" };

export function pocketOf(handle: string, pocket: Pocket): Place {
  return { account: agentAccount(handle), pocket };
}

/** Where a payment to this counterparty lands. */
export function payeePlace(counterparty: string): Place {
  return isAccount(counterparty)
    ? { account: counterparty, pocket: "earnings" }
    : { name: `vendor:${counterparty}` };
}

function placeName(place: Place): string {
  return "name" in place ? place.name : `${place.account}/${place.pocket}`;
}

export function entryRow({ kind, from, to, amount, agent, spend }: Entry, at: string) {
  return {
    kind,
    from_account: placeName(from),
    to_account: placeName(to),
    amount: amount.toString(),
    agent,
    decision_id: spend?.decisionId,
    counted: spend?.counted.toString() ?? 0,
    charged_at: spend?.chargedAt.toISOString(),
    run_id: spend?.runId,
    created_at: at,
  };
}

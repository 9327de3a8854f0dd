import { OutlayError } from "@/lib/contracts/errors";
import { type Decision, isApprovalVoid } from "@/lib/domain/decision";
import { stoppages } from "@/lib/domain/evaluate";
import { formatDollars, type Nanos } from "@/lib/domain/money";
import type { Books } from "@/lib/records/books/books";
import { recordDecision } from "../payments/record-decision";
import { changeDecision, type DecisionAction } from "./change-decision";

export interface Claim {
  amount: Nanos;
  to: string;
}

export function claimDecision(action: DecisionAction, claim: Claim): Promise<Decision> {
  return changeDecision(action, ["claim", claim], (books, decision) => claimIn(books, decision, claim));
}

/** Succeeds once, so a repeated webhook cannot run a tool twice. */
export function claimIn(books: Books, decision: Decision, { amount, to }: Claim): Decision {
  const { id, status, state, details } = decision;
  if (status !== "approved")
    throw new OutlayError("not_approved", `${id} is ${status}. Do not do the work.`, { details });
  if (decision.claimedAt)
    throw new OutlayError("already_claimed", `${id} was already claimed. Do not do the work again.`);
  if (isApprovalVoid(decision))
    throw new OutlayError("already_closed", `${id} was ${state}, so it covers no work.`);

  if (amount !== decision.amount || to !== decision.counterparty) {
    const approved = `${formatDollars(decision.amount)} to "${decision.counterparty}"`;
    const message = `${id} approves ${approved}, not ${formatDollars(amount)} to "${to}". Ask for that separately.`;
    throw new OutlayError("claim_mismatch", message, { field: amount === decision.amount ? "to" : "amount" });
  }

  const stopped = stoppages(
    books.chainOf(decision.agent, decision.runId),
    books.controls,
    books.now.getTime(),
  );
  if (stopped[0]) throw new OutlayError("no_longer_fits", stopped[0].message, { details: stopped });
  return recordDecision(books, { ...decision, claimedAt: books.now });
}

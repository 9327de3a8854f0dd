import { invalidField, OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { formatAmount, formatDollars, least, type Nanos } from "@/lib/domain/money";
import type { Books } from "@/lib/records/books/books";
import { prepaidLeft, takeBack } from "../payments/move-money";
import { recordDecision } from "../payments/record-decision";
import { changeDecision, type DecisionAction } from "./change-decision";

/** With no amount, it refunds all that is left. */
export function refundDecision(action: DecisionAction, amount?: Nanos): Promise<Decision> {
  return changeDecision(action, ["refund", amount], (books, decision) =>
    refundIn(books, decision, action.by, amount),
  );
}

export function refundIn(books: Books, decision: Decision, by: Actor, asked?: Nanos): Decision {
  const { id, agent, state, settledAmount } = decision;
  if (state === "held")
    throw new OutlayError("not_settled", `${id} is still held, so nothing has been paid yet.`);
  if (state !== "settled" || settledAmount === null) {
    const why = state === "refunded" ? "was already refunded in full" : "was never paid";
    throw new OutlayError("already_closed", `${id} ${why}.`);
  }

  const left = settledAmount - decision.refundedAmount;
  const refundable = decision.origin === "prepayment" ? least(left, requireUnused(books, decision)) : left;
  const amount = asked ?? refundable;
  if (amount > refundable)
    throw invalidField("amount", `is more than the ${formatDollars(refundable)} that is left to refund`);

  const refunded = takeBack(books, decision, { kind: "refund", amount });
  books.audit.push({
    action: "decision.refunded",
    by,
    target: id,
    detail: { agent, amount: formatAmount(amount) },
  });
  return recordDecision(books, {
    ...refunded,
    state: amount === left ? "refunded" : "settled",
    refundedAmount: decision.refundedAmount + amount,
  });
}

/** What was drawn is refunded through its draws, or the same money could be returned twice. */
function requireUnused(books: Books, prepayment: Decision): Nanos {
  const unused = prepaidLeft(books, prepayment);
  if (unused > 0n) return unused;
  const message = `${prepayment.id} has been used up. Refund its draws first, which fills the prepaid balance again.`;
  throw new OutlayError("insufficient_funds", message);
}

import { invalidField, OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { formatAmount, formatDollars, type Nanos } from "@/lib/domain/money";
import type { Books } from "@/lib/records/books/books";
import { takeBack } from "../payments/move-money";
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
  const amount = asked ?? left;
  if (amount > left)
    throw invalidField("amount", `is more than the ${formatDollars(left)} that is left to refund`);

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

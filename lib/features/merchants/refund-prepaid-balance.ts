import { invalidField, OutlayError } from "@/lib/contracts/errors";
import { formatAmount, formatDollars, least, type Nanos } from "@/lib/domain/money";
import { transaction } from "@/lib/platform/transaction";
import { openBooks } from "@/lib/records/books/open-books";
import { saveBooks } from "@/lib/records/books/save-books";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine } from "../agents/find-agent";
import { decisionNeeds } from "../decisions/change-decision";
import { refundIn } from "../decisions/refund-decision";
import { paymentNeeds } from "../payments/decide-payment";
import { prepaidLeft } from "../payments/move-money";
import type { MerchantAction } from "./change-merchants";
import { requireMerchant } from "./read-merchants";

// Draws use the oldest money first, so what is unused belongs to the newest prepayments.
const FIND_UNUSED = {
  text: `
    SELECT id, run_id AS "runId" FROM (
      SELECT id, run_id, sum(amount - refunded_amount) OVER (ORDER BY id DESC) - (amount - refunded_amount) AS newer
      FROM decisions WHERE agent = $1 AND counterparty = $2 AND origin = 'prepayment' AND state = 'settled'
    ) AS prepayments WHERE newer < $3::numeric ORDER BY id DESC`,
};

/** It refunds the prepayments themselves, so the money returns to the balance and windows that it left. */
export async function refundPrepaidBalance(
  { by, handle, idempotencyKey }: MerchantAction,
  { agent, amount: asked }: { agent: string; amount?: Nanos | undefined },
) {
  const { handle: merchant, accountName: counterparty } = await requireMerchant(handle);
  const line = await requireLine(agent);
  const payer = { agent, counterparty };
  const attempt = attemptOf(by, idempotencyKey, [counterparty, "refund", agent, asked]);
  const needs = { ...paymentNeeds(line, { to: counterparty }), attempt };

  return transaction(async (tx) => {
    const before = await openBooks(tx.sql, [needs]);
    const unused = prepaidLeft(before, payer);
    const earlier = before.replay(attempt);
    if (earlier !== undefined) return { merchant, agent, balance: formatAmount(unused), refunded: earlier };

    if (unused === 0n)
      throw new OutlayError("insufficient_funds", `${agent} has nothing prepaid with ${merchant}.`);
    const amount = asked ?? unused;
    if (amount > unused)
      throw invalidField("amount", `is more than the ${formatDollars(unused)} that is unused`);

    const prepayments = await tx.sql<{ id: string; runId: string | null }>(FIND_UNUSED, [
      agent,
      counterparty,
      `${amount}`,
    ]);
    const books = await openBooks(tx.sql, [
      needs,
      ...prepayments.map((row) => decisionNeeds(line, { ...row, ...payer })),
    ]);
    let owed = amount;
    for (const { id } of prepayments) {
      const prepayment = books.decision(id);
      const part = least(owed, prepayment.amount - prepayment.refundedAmount);
      refundIn(books, prepayment, by, part);
      owed -= part;
    }
    const refunded = formatAmount(amount);
    books.audit.push({
      action: "merchant.refunded",
      by,
      target: counterparty,
      detail: { agent, amount: refunded },
    });
    books.remember(attempt, refunded);
    await saveBooks(tx.sql, books);
    return { merchant, agent, balance: formatAmount(prepaidLeft(books, payer)), refunded };
  });
}

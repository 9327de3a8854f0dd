import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { MerchantView, PayoutView } from "@/lib/contracts/merchants";
import { formatAmount, formatDollars, type Nanos } from "@/lib/domain/money";
import { db } from "@/lib/platform/database";
import { commitChange } from "@/lib/records/books/commit-change";
import { attemptOf } from "@/lib/records/idempotency";
import { payeePlace, PAYOUTS } from "@/lib/records/ledger";
import { pageArguments, toPage } from "@/lib/records/paging";
import type { MerchantAction } from "./change-merchants";
import { getMerchant, requireMerchant } from "./read-merchants";

const PAID_OUT = "merchant.paid_out";

export async function recordPayout(
  { by, idempotencyKey, ...action }: MerchantAction,
  { amount, note }: { amount: Nanos; note: string | null },
): Promise<MerchantView> {
  const { handle, accountName: target } = await requireMerchant(action.handle);
  const attempt = attemptOf(by, idempotencyKey, [target, "payout", amount, note]);
  await commitChange({
    caller: by.name,
    needs: { agents: [], accounts: [target], attempt },
    apply(books) {
      if (books.replay(attempt) !== undefined) return;
      const { earnings } = books.account(target);
      if (amount > earnings) {
        const message = `${handle}'s earnings are ${formatDollars(earnings)}, which is less than ${formatDollars(amount)}.`;
        throw new OutlayError("insufficient_funds", message, { field: "amount" });
      }
      books.post({ kind: "payout", from: payeePlace(target), to: PAYOUTS, amount, agent: null });
      books.audit.push({ action: PAID_OUT, by, target, detail: { amount: formatAmount(amount), note } });
      books.remember(attempt, handle);
    },
  });
  return getMerchant(handle);
}

/** A payout's audit record commits with its ledger entry, and also says who made it and why. */
export async function listPayouts(handle: string, query: PageQuery): Promise<Page<PayoutView>> {
  const { accountName: target } = await requireMerchant(handle);
  const rows = await db().auditRecord.findMany(pageArguments(query, { target, action: PAID_OUT }));
  return toPage(rows, query, ({ id, detail, actorKind, actorId, actorName, createdAt }) => ({
    id,
    ...(detail as Pick<PayoutView, "amount" | "note">),
    by: { kind: actorKind as PayoutView["by"]["kind"], id: actorId, name: actorName },
    createdAt: createdAt.toISOString(),
  }));
}

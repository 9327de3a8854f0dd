import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { Decision, Review } from "@/lib/domain/decision";
import { formatAmount } from "@/lib/domain/money";
import { signatureOf } from "@/lib/records/audit-log";
import type { Books } from "@/lib/records/books/books";

/** One verdict wins. Whoever comes second is told who was first, and what they decided. */
export function requireQueued(books: Books, { id, status, reviews, details, expiresAt }: Decision): void {
  if (status === "queued" && (!expiresAt || expiresAt > books.now)) return;

  const last = reviews.at(-1);
  const outcome =
    status === "queued"
      ? `${id} expired before it was reviewed.`
      : last?.verdict === status
        ? `${last.by.name} already ${status} this payment.`
        : `This payment is already ${status}. ${details[0]?.message ?? "It needed no review."}`;
  throw new OutlayError("already_decided", outcome);
}

export function addReview(
  books: Books,
  decision: Decision,
  by: Actor,
  { verdict, note }: Pick<Review, "verdict" | "note">,
) {
  const { id, agent, amount, counterparty: to } = decision;
  books.audit.push({
    action: `decision.${verdict}`,
    by,
    target: id,
    detail: { agent, amount: formatAmount(amount), to, note },
  });
  const review: Review = { verdict, by: signatureOf(by), note, at: books.now.toISOString() };
  return { ...decision, reviews: [...decision.reviews, review] };
}

import type { Decision, Detail } from "@/lib/domain/decision";
import { cancelled, rejectedByReviewer } from "@/lib/domain/explain";
import type { Books } from "@/lib/records/books/books";
import { changeDecision, type DecisionAction } from "../decisions/change-decision";
import { releaseHold } from "../payments/move-money";
import { recordDecision } from "../payments/record-decision";
import { addReview, requireQueued } from "./review";

export function rejectDecision(action: DecisionAction, note: string | null): Promise<Decision> {
  return changeDecision(action, ["reject", note], (books, decision) => {
    requireQueued(books, decision);
    const reviewed = addReview(books, decision, action.by, { verdict: "rejected", note });
    return rejectIn(books, reviewed, rejectedByReviewer(note));
  });
}

export function cancelDecision(action: DecisionAction): Promise<Decision> {
  return changeDecision(action, "cancel", (books, decision) => {
    requireQueued(books, decision);
    return rejectIn(books, decision, cancelled());
  });
}

/** Ends a queued decision and frees its hold. */
export function rejectIn(books: Books, queued: Decision, why: Detail): Decision {
  return recordDecision(books, { ...releaseHold(books, queued), status: "rejected", details: [why] });
}

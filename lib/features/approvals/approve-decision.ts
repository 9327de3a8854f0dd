import { invalidField, OutlayError } from "@/lib/contracts/errors";
import { MAX_LISTED_COUNTERPARTIES } from "@/lib/contracts/mandates";
import { type Actor, isStaff } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { evaluate, isUnlisted } from "@/lib/domain/evaluate";
import type { Books } from "@/lib/records/books/books";
import { editMandateIn } from "../agents/edit-mandate";
import { changeDecision, type DecisionAction } from "../decisions/change-decision";
import { charge, releaseHold } from "../payments/move-money";
import { recordDecision } from "../payments/record-decision";
import { situationWithout } from "../payments/situation";
import { confirmPayeeIn } from "../x402/payees";
import { addReview, requireQueued } from "./review";

export interface Approval {
  note: string | null;
  addCounterparty?: boolean;
}

export async function approveDecision(action: DecisionAction, approval: Approval): Promise<Decision> {
  const { by } = action;
  if (approval.addCounterparty && !(isStaff(by) && by.role === "admin")) {
    throw new OutlayError("forbidden", "Only an admin can add a counterparty.", { field: "addCounterparty" });
  }
  return changeDecision(action, ["approve", approval], (books, decision) =>
    approveIn(books, decision, by, approval),
  );
}

function approveIn(books: Books, queued: Decision, by: Actor, { note, addCounterparty }: Approval): Decision {
  requireQueued(books, queued);
  const request = { amount: queued.amount, to: queued.counterparty };
  const { status, details, approvalsNeeded } = evaluate(
    situationWithout(books, queued),
    request,
    books.now.getTime(),
  );
  if (status === "rejected") {
    const message = `It no longer fits, so it stays queued. ${details.map((detail) => detail.message).join(" ")}`;
    throw new OutlayError("no_longer_fits", message, { details });
  }
  const needed = Math.max(approvalsNeeded, 1);
  if (needed > 1) requireAnotherPerson(queued, by);

  if (addCounterparty) allowCounterparty(books, queued, by);
  const reviewed = {
    ...addReview(books, queued, by, { verdict: "approved", note }),
    approvalsNeeded: needed,
  };
  if (reviewed.reviews.length < needed) return recordDecision(books, { ...reviewed, details });

  confirmPayeeIn(books, queued, by);
  // The hold moves from the windows in which it was asked to the ones in which it is spent.
  const { mandateVersion } = books.agent(queued.agent);
  const approved = charge(books, {
    ...releaseHold(books, reviewed),
    status: "approved",
    details: [],
    mandateVersion,
  });
  return recordDecision(books, approved);
}

function requireAnotherPerson({ reviews }: Decision, by: Actor): void {
  if (by.kind !== "user") {
    throw new OutlayError(
      "forbidden",
      "This payment needs two signed-in people to approve it. An admin key is neither.",
    );
  }
  if (reviews.some((review) => review.by.id === by.id)) {
    throw new OutlayError(
      "already_decided",
      "You have already approved this payment. It needs a second person.",
    );
  }
}

/** Adds it to every list up the chain that lacks it, since any of them would queue the next payment. */
function allowCounterparty(books: Books, { agent, counterparty }: Decision, by: Actor): void {
  for (const { handle, mandate } of books.lineOf(agent)) {
    if (!mandate || !isUnlisted(mandate, counterparty)) continue;
    const allowedCounterparties = [...(mandate.allowedCounterparties ?? []), counterparty];
    if (allowedCounterparties.length > MAX_LISTED_COUNTERPARTIES) {
      throw invalidField("addCounterparty", `cannot be done: ${handle}'s allowed list is full`);
    }
    editMandateIn(books, handle, { allowedCounterparties }, by);
  }
}

import { invalidField, OutlayError } from "@/lib/contracts/errors";
import { type Actor, SYSTEM } from "@/lib/domain/actor";
import { awaitsReport, type Decision, type JsonObject } from "@/lib/domain/decision";
import { evaluate } from "@/lib/domain/evaluate";
import { formatDollars, least, type Nanos } from "@/lib/domain/money";
import { isAccount } from "@/lib/domain/names";
import type { Books } from "@/lib/records/books/books";
import { payeePlace } from "@/lib/records/ledger";
import { pauseIn } from "../agents/pause-agent";
import { draw, releaseHold, settleHold, takeBack } from "../payments/move-money";
import { recordDecision } from "../payments/record-decision";
import { situationWithout } from "../payments/situation";
import { changeDecision, type DecisionAction } from "./change-decision";

/** `context` adds to what the decision already has. */
export function settleDecision(action: DecisionAction, cost: Nanos, context?: JsonObject): Promise<Decision> {
  return changeDecision(action, ["settle", cost], (books, decision) => {
    requireReportable(decision, action.by);
    return settleIn(books, withContext(decision, context), cost);
  });
}

export function releaseDecision(action: DecisionAction, context?: JsonObject): Promise<Decision> {
  return changeDecision(action, "release", (books, decision) => {
    requireReportable(decision, action.by);
    return releaseIn(books, withContext(decision, context));
  });
}

/** For a hold whose real cost nobody knows. The money may well be gone, so the estimate stays counted. */
export function settleAtEstimateIn(books: Books, held: Decision): Decision {
  const settled = settleHold(books, held, held.amount);
  return recordDecision(books, { ...settled, warnings: [...settled.warnings, "settled_at_estimate"] });
}

export function withContext(decision: Decision, context: JsonObject | undefined): Decision {
  return context ? { ...decision, context: { ...decision.context, ...context } } : decision;
}

function requireReportable(decision: Decision, by: Actor): void {
  const { id, origin, status, state } = decision;
  if (by.kind === "agent" && origin !== "api") {
    throw new OutlayError(
      "forbidden",
      `Outlay opened ${id} itself (${origin}), so only Outlay can close it.`,
    );
  }
  if (status === "queued") {
    throw new OutlayError(
      "not_approved",
      `${id} is still waiting for review. Wait for its answer, or cancel it.`,
    );
  }
  if (status === "rejected")
    throw new OutlayError("already_closed", `${id} was rejected, so nothing is held.`);
  if (!awaitsReport(decision)) throw new OutlayError("already_closed", `${id} is already ${state}.`);
}

/** For a decision that awaits its report. */
export function settleIn(books: Books, decision: Decision, cost: Nanos): Decision {
  const { amount, counterparty, refundedAmount } = decision;
  const overrun = cost - amount;
  if (overrun > 0n && isAccount(counterparty)) {
    throw invalidField(
      "amount",
      `is more than the ${formatDollars(amount)} held for ${counterparty}; pay the rest separately`,
    );
  }
  if (cost < refundedAmount) {
    throw invalidField(
      "amount",
      `is less than the ${formatDollars(refundedAmount)} that was already refunded`,
    );
  }

  const broke = overrun > 0n && wouldNotHavePassed(books, decision, cost);
  const covered = least(cost, amount);
  let settled =
    decision.state === "held"
      ? settleHold(books, decision, covered)
      : correctEstimate(books, decision, covered);
  if (overrun > 0n) {
    // The vendor has been paid whatever the limits say, so the ledger records all of it.
    settled = draw(books, settled, { kind: "overrun", amount: overrun }, payeePlace(counterparty));
    settled.warnings = [...settled.warnings, "cost_exceeded_hold"];
  }
  if (broke) pauseForOverrun(books, decision, cost);
  const state = refundedAmount > 0n && refundedAmount === cost ? "refunded" : "settled";
  return recordDecision(books, { ...settled, state, settledAmount: cost });
}

/** For a decision that awaits its report. */
export function releaseIn(books: Books, decision: Decision): Decision {
  if (decision.state === "held") return recordDecision(books, releaseHold(books, decision));
  if (decision.refundedAmount > 0n) {
    throw new OutlayError(
      "already_closed",
      `Part of ${decision.id} was already refunded. Settle it at its real cost.`,
    );
  }
  return recordDecision(books, {
    ...correctEstimate(books, decision, 0n),
    state: "released",
    settledAmount: null,
  });
}

function correctEstimate(books: Books, decision: Decision, cost: Nanos): Decision {
  const corrected = takeBack(books, decision, { kind: "correction", amount: decision.amount - cost });
  return {
    ...corrected,
    warnings: corrected.warnings.filter((warning) => warning !== "settled_at_estimate"),
  };
}

function wouldNotHavePassed(books: Books, decision: Decision, cost: Nanos): boolean {
  const { amount, counterparty: to, remaining, chargedAt } = decision;
  const situation = situationWithout(books, decision);
  if (evaluate(situation, { amount: cost, to }, books.now.getTime()).status !== "approved") return true;

  // The counters of a window that has closed are gone, but the decision kept the room that it left.
  const hourOf = situation.chain[0].totals.windows.hour;
  const windowClosed =
    !hourOf || !chargedAt || chargedAt.getTime() < hourOf.startsAt || books.now.getTime() >= hourOf.endsAt;
  return windowClosed && remaining !== null && cost - amount > remaining;
}

/** A sub-agent that an agent made is that agent's doing, and it could make another, so both are paused. */
function pauseForOverrun(books: Books, { id, agent, amount }: Decision, cost: Nanos): void {
  const note = `${id} cost ${formatDollars(cost)} against a hold of ${formatDollars(amount)}, which would not have been approved.`;
  for (const { handle, delegated } of books.lineOf(agent)) {
    pauseIn(books, handle, SYSTEM, note);
    if (!delegated) return;
  }
}

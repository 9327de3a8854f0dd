import { SYSTEM } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { isDirectoryFee } from "@/lib/domain/directory";
import { approvalExpired } from "@/lib/domain/explain";
import { now } from "@/lib/platform/clock";
import { sql } from "@/lib/platform/sql";
import type { Books } from "@/lib/records/books/books";
import { rejectIn } from "../approvals/reject-decision";
import { changeDecision, type DecisionRef } from "./change-decision";
import { releaseIn, settleAtEstimateIn } from "./close-hold";

const PAGE_SIZE = 500;

const FIND_DUE = {
  text: `
    SELECT id, agent, counterparty, run_id AS "runId" FROM decisions
    WHERE state = 'held' AND expires_at <= $1 ORDER BY expires_at, id LIMIT ${PAGE_SIZE}`,
};

/** Rejects reviews that nobody answered, and settles holds that nobody reported on. */
export async function expireDecisions(): Promise<void> {
  let due: DecisionRef[];
  do {
    due = await sql<DecisionRef>(FIND_DUE, [now()]);
    const outcomes = await Promise.allSettled(
      due.map((decision) => changeDecision({ by: SYSTEM, decision }, "expire", expireIn)),
    );
    const failure = outcomes.find((outcome) => outcome.status === "rejected");
    if (failure) throw failure.reason;
  } while (due.length === PAGE_SIZE);
}

function expireIn(books: Books, decision: Decision): Decision {
  // Another process, a reviewer or the agent may have got there first.
  if (decision.state !== "held" || !decision.expiresAt || decision.expiresAt > books.now) return decision;
  if (decision.status === "queued") return rejectIn(books, decision, approvalExpired());
  return wasNeverUsed(decision) ? releaseIn(books, decision) : settleAtEstimateIn(books, decision);
}

/** Of a hold that it opened itself, Outlay can know that no money left. */
function wasNeverUsed(hold: Decision): boolean {
  // Without a nonce, nothing was signed that could be spent outside this ledger.
  if (hold.origin === "x402") return !hold.context?.nonce;
  // The gateway claims an approval before it forwards the call.
  if (hold.origin === "gateway") return hold.approvalsNeeded > 0 && !hold.claimedAt;
  // A directory fee is settled with its change.
  return isDirectoryFee(hold);
}

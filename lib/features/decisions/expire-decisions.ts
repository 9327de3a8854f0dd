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
  // Without a nonce, nothing was signed that could be spent outside this ledger.
  if (decision.origin === "x402" && !decision.context?.nonce) return releaseIn(books, decision);
  // The gateway claims an approval before it forwards the call, so without a claim nothing was spent.
  const wasNeverSent = decision.origin === "gateway" && decision.approvalsNeeded > 0 && !decision.claimedAt;
  // A directory fee is settled with its change, so one that is still held bought nothing.
  return wasNeverSent || isDirectoryFee(decision)
    ? releaseIn(books, decision)
    : settleAtEstimateIn(books, decision);
}

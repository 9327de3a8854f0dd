import type { Decision } from "@/lib/domain/decision";
import { agentAccount } from "@/lib/domain/names";
import type { Books } from "@/lib/records/books/books";
import { toDecisionView } from "@/lib/records/decision-view";
import { roomOf } from "./situation";

/** Stores a new or changed decision. Joining or leaving the review queue is announced here, and only here. */
export function recordDecision(books: Books, changed: Decision): Decision {
  const decision = { ...changed, ...roomOf(books, changed.agent, changed.runId), updatedAt: books.now };
  const wasQueued = books.decisions.get(decision.id)?.status === "queued";
  const isQueued = decision.status === "queued";
  books.putDecision(decision);

  if (wasQueued || isQueued) books.signals.push({ topic: "decision", id: decision.id });
  if (wasQueued !== isQueued) {
    const { name, queuedCount } = books.account(agentAccount(decision.agent));
    books.editAccount(name, { queuedCount: queuedCount + (isQueued ? 1 : -1) });

    const data = toDecisionView(decision);
    books.events.push({
      type: isQueued ? "decision.queued" : "decision.resolved",
      subject: decision.id,
      data,
      topLevel: { decisionId: data.id, status: data.status, reasons: data.reasons },
    });
  }
  return decision;
}

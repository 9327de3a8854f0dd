import type { Actor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import type { Books } from "@/lib/records/books/books";
import { commitChange } from "@/lib/records/books/commit-change";
import type { Needs } from "@/lib/records/books/open-books";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine, requireLiveKey } from "../agents/find-agent";
import { paymentNeeds } from "../payments/decide-payment";
import { getDecision } from "./read-decisions";

/** The fields that say what to lock. None of them ever changes. */
export type DecisionRef = Pick<Decision, "id" | "agent" | "counterparty" | "runId">;

/** Who acts on which decision. Outlay's own code may pass a decision that it holds, to save a read. */
export interface DecisionAction {
  by: Actor;
  decision: string | DecisionRef;
  idempotencyKey?: string | undefined;
}

export function decisionNeeds(line: readonly string[], { id, counterparty, runId }: DecisionRef): Needs {
  return { ...paymentNeeds(line, { to: counterparty, runId }), decisionId: id };
}

/** Runs `step` on the decision as it stands under the lock. `request` names the step and its input. */
export async function changeDecision(
  { by, decision, idempotencyKey }: DecisionAction,
  request: unknown,
  step: (books: Books, current: Decision) => Decision,
): Promise<Decision> {
  const ref = typeof decision === "string" ? await getDecision(by, decision) : decision;
  const attempt = attemptOf(by, idempotencyKey, [ref.id, request]);
  return commitChange({
    caller: by.name,
    needs: { ...decisionNeeds(await requireLine(ref.agent), ref), attempt },
    apply(books) {
      requireLiveKey(books, by);
      const current = books.decision(ref.id);
      if (books.replay(attempt) !== undefined) return current;
      const changed = step(books, current);
      books.remember(attempt, ref.id);
      return changed;
    },
  });
}

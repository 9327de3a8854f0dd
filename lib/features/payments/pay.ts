import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import { type Decision, isApprovalVoid } from "@/lib/domain/decision";
import { least, MAX_PAYMENT, type Nanos } from "@/lib/domain/money";
import type { Books } from "@/lib/records/books/books";
import { commitChange } from "@/lib/records/books/commit-change";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine, requireLiveKey } from "../agents/find-agent";
import { getDecision } from "../decisions/read-decisions";
import { decidePayment, type Payment, paymentNeeds } from "./decide-payment";

/** Resolves after the commit. A repeated key gives the earlier decision as it stands now. */
export async function pay(agent: AgentActor, payment: Payment, idempotencyKey?: string): Promise<Decision> {
  const { amount, to, purpose, runId, hold, metadata, origin } = payment;
  const request = ["pay", { amount, to, purpose, runId, hold: hold || null, metadata, origin }];
  const attempt = attemptOf(agent, idempotencyKey, request);

  const decided = await commitChange({
    caller: agent.name,
    needs: { ...paymentNeeds(await requireLine(agent.name), payment), attempt },
    apply(books) {
      requireLiveKey(books, agent);
      const earlierId = books.replay(attempt);
      if (earlierId !== undefined) return earlierId;
      const decision = decidePayment(books, agent.name, payment);
      books.remember(attempt, decision.id);
      return decision;
    },
  });
  return typeof decided === "string" ? replayed(await getDecision(agent, decided)) : decided;
}

/** A caller that checks only for a 200 would otherwise spend on an approval that no longer counts. */
export function replayed(decision: Decision): Decision {
  if (!isApprovalVoid(decision)) return decision;
  const message = `This Idempotency-Key belongs to ${decision.id}, which was ${decision.state}. Use a new key to pay again.`;
  throw new OutlayError("already_closed", message);
}

/** Takes the real path, on books that are then thrown away. */
export async function previewPayment(agent: AgentActor, payment: Payment): Promise<Decision> {
  const books = await peekAtBooks([paymentNeeds(await requireLine(agent.name), payment)]);
  return decidePayment(books, agent.name, payment);
}

/** One figure for callers that can show only one: the balance, else the room left, else the largest payment. */
export async function spendingPowerAfter({ agent, balance, remaining }: Decision): Promise<Nanos> {
  return (
    balance ?? remaining ?? largestPayment(await peekAtBooks([{ agents: await requireLine(agent) }]), agent)
  );
}

function largestPayment(books: Books, agent: string): Nanos {
  return books
    .lineOf(agent)
    .reduce((most, { mandate }) => least(most, mandate?.perCallLimit ?? most), MAX_PAYMENT);
}

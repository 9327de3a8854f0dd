import type { Decision, Detail, JsonObject, Origin, Warning } from "@/lib/domain/decision";
import { evaluate, type Verdict } from "@/lib/domain/evaluate";
import type { Nanos } from "@/lib/domain/money";
import { agentAccount, isAccount, merchantIn, prepaidAccount } from "@/lib/domain/names";
import { newId } from "@/lib/platform/ids";
import type { Books } from "@/lib/records/books/books";
import type { Needs } from "@/lib/records/books/open-books";
import { charge } from "./move-money";
import { recordDecision } from "./record-decision";
import { situationOf } from "./situation";

export interface Payment {
  amount: Nanos;
  /** Already normalised. */
  to: string;
  purpose: string;
  runId?: string | null | undefined;
  hold?: boolean | null | undefined;
  metadata?: JsonObject | null | undefined;
  /** The rest is for payments that Outlay opens itself. */
  origin?: Origin;
  context?: JsonObject;
  reviewFor?: Detail | undefined;
}

/** `line` is the payer's handle and its parents'. A vendor has no row, so paying one locks nothing more. */
export function paymentNeeds(
  line: readonly string[],
  { to, runId = null }: Pick<Payment, "to" | "runId">,
): Needs {
  const merchant = merchantIn(to);
  const prepaid = merchant && line[0] ? [prepaidAccount(merchant, line[0])] : [];
  return isAccount(to)
    ? { agents: line, runId, accounts: [to, ...prepaid] }
    : { agents: line, runId, glances: [agentAccount(to)] };
}

/** Judges a payment, counts it unless it is rejected, and stores the decision. */
export function decidePayment(books: Books, agent: string, payment: Payment): Decision {
  const situation = situationOf(books, { agent, counterparty: payment.to, runId: payment.runId ?? null });
  const decision = newDecision(books, agent, payment, evaluate(situation, payment, books.now.getTime()));
  return recordDecision(books, decision.status === "rejected" ? decision : charge(books, decision));
}

/** A verdict as a decision that has moved no money yet. */
export function newDecision(books: Books, agent: string, payment: Payment, verdict: Verdict): Decision {
  const { amount, to: counterparty, runId = null } = payment;
  const { status, details, approvalsNeeded } = verdict;
  return {
    id: newId("dec", books.now),
    agent,
    status,
    state: "none",
    amount,
    settledAmount: null,
    refundedAmount: 0n,
    counterparty,
    purpose: payment.purpose,
    runId,
    hold: payment.hold ?? false,
    origin: payment.origin ?? "api",
    metadata: payment.metadata ?? null,
    context: payment.context ?? null,
    details,
    warnings: warningsFor(books, payment),
    queuedFor: status === "queued" ? details : [],
    approvalsNeeded,
    reviews: [],
    mandateVersion: books.agent(agent).mandateVersion,
    remaining: null,
    balance: null,
    funder: null,
    fromEarnings: 0n,
    chargedAt: null,
    expiresAt: null,
    claimedAt: null,
    createdAt: books.now,
    updatedAt: books.now,
  };
}

function warningsFor(books: Books, { amount, to }: Payment): Warning[] {
  const warnings: Warning[] = [];
  if (amount === 0n) warnings.push("zero_amount");
  if (books.agents.get(to)) warnings.push("matches_agent_handle");
  return warnings;
}

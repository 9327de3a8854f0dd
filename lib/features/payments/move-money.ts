// The ledger entries behind each step of a decision. Each function gives the decision as it then stands.
import { OutlayError } from "@/lib/contracts/errors";
import type { Decision } from "@/lib/domain/decision";
import { DEFAULT_MANDATE } from "@/lib/domain/mandate";
import { atLeastZero, formatDollars, least, type Nanos } from "@/lib/domain/money";
import { agentAccount, merchantIn, prepaidAccount } from "@/lib/domain/names";
import { chargingInstant } from "@/lib/domain/totals";
import type { Books } from "@/lib/records/books/books";
import { type EntryKind, payeePlace, type Place, pocketOf } from "@/lib/records/ledger";
import { fundsOf } from "./situation";

interface Move {
  kind: EntryKind;
  amount: Nanos;
}

function post(
  books: Books,
  decision: Decision,
  move: Move & { from: Place; to: Place },
  counted: Nanos,
): void {
  const { id: decisionId, agent, runId, chargedAt } = decision;
  if (!chargedAt) throw new Error(`${decisionId} moved money before it was charged.`);
  books.post({ ...move, agent, spend: { decisionId, counted, chargedAt, runId } });
}

function sourceOf({ agent, funder }: Decision): Place {
  return funder === null ? pocketOf(agent, "credit") : pocketOf(funder, "balance");
}

/** The prepaid balance that a prepayment fills, or that a draw spends. */
function prepaidOf({ agent, counterparty }: Pick<Decision, "agent" | "counterparty">) {
  return { account: prepaidAccount(merchantIn(counterparty) ?? "", agent), pocket: "balance" } as const;
}

export function prepaidLeft(books: Books, decision: Pick<Decision, "agent" | "counterparty">): Nanos {
  return books.accounts.get(prepaidOf(decision).account)?.balance ?? 0n;
}

/** A prepayment stays the agent's until it is drawn, so the merchant has not earned it yet. */
function payeeOf(decision: Decision): Place {
  return decision.origin === "prepayment" ? prepaidOf(decision) : payeePlace(decision.counterparty);
}

/** Pays a draw out of the prepaid balance, which must cover it. It counts against no limit. */
export function drawPrepaid(books: Books, uncharged: Decision): Decision {
  const { amount } = uncharged;
  const decision = { ...uncharged, chargedAt: books.now };
  post(books, decision, { kind: "draw", amount, from: prepaidOf(decision), to: payeeOf(decision) }, 0n);
  return { ...decision, state: "settled", settledAmount: amount };
}

/** Counts an amount, and takes it from the funder's balance first and its spendable earnings second. */
export function draw(books: Books, decision: Decision, { kind, amount }: Move, to: Place): Decision {
  const funds = decision.funder === null ? null : fundsOf(books, decision.funder);
  const fromEarnings = funds ? least(atLeastZero(amount - atLeastZero(funds.balance)), funds.earnings) : 0n;
  const rest = amount - fromEarnings;
  post(books, decision, { kind, amount: rest, from: sourceOf(decision), to }, rest);
  if (funds)
    post(
      books,
      decision,
      { kind, amount: fromEarnings, from: pocketOf(funds.agent, "earnings"), to },
      fromEarnings,
    );
  return { ...decision, fromEarnings: decision.fromEarnings + fromEarnings };
}

/** The reverse of `draw`, in the windows that the decision was charged to. */
function giveBack(books: Books, decision: Decision, { kind, amount }: Move, from: Place): Decision {
  const { funder } = decision;
  const toEarnings = least(amount, decision.fromEarnings);
  const rest = amount - toEarnings;
  if (funder)
    post(books, decision, { kind, amount: toEarnings, from, to: pocketOf(funder, "earnings") }, -toEarnings);
  post(books, decision, { kind, amount: rest, from, to: sourceOf(decision) }, -rest);
  return { ...decision, fromEarnings: decision.fromEarnings - toEarnings };
}

/** Charges an approved or queued decision to today's windows, as a hold or as a finished payment. */
export function charge(books: Books, uncharged: Decision): Decision {
  const { agent, amount, status } = uncharged;
  const totals = books.lineOf(agent).map(({ handle }) => books.account(agentAccount(handle)).totals);
  const decision = {
    ...uncharged,
    funder: fundsOf(books, agent)?.agent ?? null,
    chargedAt: new Date(chargingInstant(totals, books.now.getTime())),
  };
  if (status === "approved" && !decision.hold) {
    const paid = draw(books, decision, { kind: "payment", amount }, payeeOf(decision));
    return { ...paid, state: "settled", settledAmount: amount, expiresAt: null };
  }
  const mandate = books.agent(agent).mandate ?? DEFAULT_MANDATE;
  const timeoutSeconds = status === "queued" ? mandate.approvalTimeoutSeconds : mandate.holdTimeoutSeconds;
  const held = draw(books, decision, { kind: "hold", amount }, pocketOf(agent, "held"));
  return { ...held, state: "held", expiresAt: new Date(books.now.getTime() + timeoutSeconds * 1000) };
}

export function releaseHold(books: Books, decision: Decision): Decision {
  const move = { kind: "release", amount: decision.amount } as const;
  return {
    ...giveBack(books, decision, move, pocketOf(decision.agent, "held")),
    state: "released",
    expiresAt: null,
  };
}

/** Pays `cost` out of the hold, which must cover it, and frees the rest. */
export function settleHold(books: Books, decision: Decision, cost: Nanos): Decision {
  const held = pocketOf(decision.agent, "held");
  post(books, decision, { kind: "settlement", amount: cost, from: held, to: payeeOf(decision) }, 0n);
  const freed = giveBack(books, decision, { kind: "release", amount: decision.amount - cost }, held);
  return { ...freed, state: "settled", settledAmount: cost, expiresAt: null };
}

/** Returns money that was already paid. An account gives it from its earnings first, then its balance. */
export function takeBack(books: Books, decision: Decision, move: Move): Decision {
  const payee = payeeOf(decision);
  if ("name" in payee) return giveBack(books, decision, move, payee);

  const { name, earnings, balance } = books.account(payee.account);
  const has = earnings + atLeastZero(balance ?? 0n);
  if (move.amount > has) {
    const message = `${name} has only ${formatDollars(has)}, so it cannot return ${formatDollars(move.amount)}.`;
    throw new OutlayError("insufficient_funds", message, { field: "amount" });
  }
  if (decision.origin === "draw") {
    post(books, decision, { ...move, from: payee, to: prepaidOf(decision) }, 0n);
    return decision;
  }
  if (decision.origin === "prepayment") return giveBack(books, decision, move, payee);

  const fromEarnings = least(move.amount, earnings);
  const partly = giveBack(books, decision, { ...move, amount: fromEarnings }, payee);
  return giveBack(
    books,
    partly,
    { ...move, amount: move.amount - fromEarnings },
    { account: name, pocket: "balance" },
  );
}

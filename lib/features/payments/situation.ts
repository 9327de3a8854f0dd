import type { Decision } from "@/lib/domain/decision";
import type { Situation } from "@/lib/domain/evaluate";
import type { Nanos } from "@/lib/domain/money";
import { agentAccount, isAccount } from "@/lib/domain/names";
import { mapChain, roomLeft, withCharge } from "@/lib/domain/standing";
import type { Books } from "@/lib/records/books/books";

type Payer = Pick<Decision, "agent" | "counterparty" | "runId">;

export interface Funds {
  agent: string;
  balance: Nanos;
  /** Its earnings if its mandate lets it spend them, or else zero. */
  earnings: Nanos;
  available: Nanos;
}

/** The balance that pays for an agent: its own, or that of its nearest parent with one. */
export function fundsOf(books: Books, handle: string): Funds | null {
  for (const { handle: agent, mandate } of books.lineOf(handle)) {
    const { balance, earnings } = books.account(agentAccount(agent));
    if (balance === null) continue;
    const spendable = mandate?.spendEarnings ? earnings : 0n;
    return { agent, balance, earnings: spendable, available: balance + spendable };
  }
  return null;
}

export function roomOf(books: Books, handle: string, runId: string | null) {
  const funds = fundsOf(books, handle);
  return {
    remaining: roomLeft(books.chainOf(handle, runId), funds?.available ?? null, books.now.getTime()),
    balance: funds?.balance ?? null,
  };
}

export function situationOf(books: Books, { agent, counterparty, runId }: Payer): Situation {
  return {
    chain: books.chainOf(agent, runId),
    funds: fundsOf(books, agent),
    queuedCount: books.account(agentAccount(agent)).queuedCount,
    payeeMissing: isAccount(counterparty) && (books.accounts.get(counterparty)?.closed ?? true),
    controls: books.controls,
  };
}

/** The situation as if this decision had never been made, to judge it again without counting it twice. */
export function situationWithout(books: Books, decision: Decision): Situation {
  const { amount, runId, funder, fromEarnings } = decision;
  const { chain, funds, queuedCount, ...rest } = situationOf(books, decision);
  const charge = { used: -amount, held: 0n, runId, chargedAt: (decision.chargedAt ?? books.now).getTime() };
  const unspendable = funder && books.agent(funder).mandate?.spendEarnings ? 0n : fromEarnings;
  return {
    ...rest,
    chain: mapChain(chain, (standing) => withCharge(standing, charge)),
    funds: funds?.agent === funder ? { ...funds, available: funds.available + amount - unspendable } : funds,
    queuedCount: queuedCount - (decision.status === "queued" ? 1 : 0),
  };
}

import type { AgentView } from "@/lib/contracts/agents";
import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import { atLeastZero, formatAmount, formatDollars, type Nanos } from "@/lib/domain/money";
import { agentAccount } from "@/lib/domain/names";
import type { Books } from "@/lib/records/books/books";
import { FUNDING, pocketOf } from "@/lib/records/ledger";
import { type AgentAction, changeAgent } from "./change-agent";
import { requireNotRevoked } from "./find-agent";

export interface TopUp {
  amount: Nanos;
  fromEarnings: boolean;
}

export function topUpAgent(action: AgentAction, topUp: TopUp): Promise<AgentView> {
  return changeAgent(action, ["top-up", topUp], (books) => topUpIn(books, action.handle, topUp, action.by));
}

export function topUpIn(books: Books, handle: string, { amount, fromEarnings }: TopUp, by: Actor): void {
  const name = agentAccount(handle);
  // A revoked agent's earnings can still move to its balance, which is the only way to withdraw them.
  if (fromEarnings) requireEnough(`${handle}'s earnings are`, books.account(name).earnings, amount);
  else requireNotRevoked(books.agent(handle));

  const from = fromEarnings ? pocketOf(handle, "earnings") : FUNDING;
  books.post({ kind: "top_up", from, to: pocketOf(handle, "balance"), amount, agent: handle });
  books.editAccount(name, { funded: atLeastZero(books.account(name).balance ?? 0n) });
  books.audit.push({
    action: "agent.topped_up",
    by,
    target: name,
    detail: { amount: formatAmount(amount), fromEarnings },
  });
  books.signals.push({ topic: "agent" });
}

export function withdrawFromAgent(action: AgentAction, amount: Nanos): Promise<AgentView> {
  const { handle, by } = action;
  return changeAgent(action, ["withdraw", amount], (books) => {
    const { name, balance, funded } = books.account(agentAccount(handle));
    if (balance === null) throw new OutlayError("insufficient_funds", `${handle} has no balance of its own.`);
    requireEnough(`${handle}'s balance is`, balance, amount);

    books.post({ kind: "withdrawal", from: pocketOf(handle, "balance"), to: FUNDING, amount, agent: handle });
    books.editAccount(name, { funded: atLeastZero(funded - amount) });
    books.audit.push({
      action: "agent.withdrawn_from",
      by,
      target: name,
      detail: { amount: formatAmount(amount) },
    });
    books.signals.push({ topic: "agent" });
  });
}

function requireEnough(subject: string, has: Nanos, amount: Nanos): void {
  if (amount <= has) return;
  const message = `${subject} ${formatDollars(has)}, which is less than ${formatDollars(amount)}.`;
  throw new OutlayError("insufficient_funds", message, { field: "amount" });
}

import { limitAlerts, lowBalanceAlerts, type NewAlert, type Watched } from "@/lib/domain/alerts";
import { agentAccount } from "@/lib/domain/names";
import type { Nanos } from "@/lib/domain/money";
import type { Sql } from "@/lib/platform/sql";
import { armLowBalanceAlerts, recordAlerts } from "../alerts";
import type { Account, Agent } from "./accounts";
import type { Books } from "./books";

/** Compares the books with how they were read. Changes that cross no line cost no statement here. */
export async function saveAlerts(sql: Sql, books: Books): Promise<void> {
  const toppedUp = books.entries.flatMap(({ kind, agent }) => (kind === "top_up" ? (agent ?? []) : []));
  await armLowBalanceAlerts(sql, toppedUp);
  await recordAlerts(sql, dueAlerts(books, toppedUp), books.now);
}

function dueAlerts(books: Books, toppedUp: readonly string[]): NewAlert[] {
  const now = books.now.getTime();
  const due: NewAlert[] = [];
  const watch = new Map<string, [before: Watched, after: Watched]>();

  for (const [handle, agentAsRead] of books.agents.read) {
    const name = agentAccount(handle);
    const accountAsRead = books.accounts.read.get(name);
    const changed = books.accounts.changed.has(name) || books.agents.changed.has(handle);
    if (!accountAsRead || !changed || books.agent(handle).status === "revoked") continue;

    const before = watched(agentAsRead, accountAsRead);
    const after = watched(books.agent(handle), books.account(name));
    watch.set(handle, [before, after]);
    // A top-up fills the balance, however low it was when it was read.
    due.push(...lowBalanceAlerts(toppedUp.includes(handle) ? { ...before, balance: null } : before, after));
    due.push(...limitAlerts(before, after, null, now));
  }

  for (const [key, { agent, runId, used }] of books.runs.changed) {
    const [before, after] = watch.get(agent) ?? [];
    if (!before || !after?.standing.mandate?.perRunLimit) continue;
    const usedAsRead = books.runs.read.get(key)?.used ?? 0n;
    due.push(...limitAlerts(inRun(before, usedAsRead), inRun(after, used), runId, now));
  }
  return due;
}

function watched(
  { handle, status, mandate, alertRules }: Agent,
  { totals, balance, funded }: Account,
): Watched {
  return {
    standing: { handle, status, mandate, totals, namedRunUsed: null },
    rules: alertRules,
    balance,
    funded,
  };
}

function inRun(agent: Watched, namedRunUsed: Nanos): Watched {
  return { ...agent, standing: { ...agent.standing, namedRunUsed } };
}

import type { DecisionFilter, DecisionView } from "@/lib/contracts/decisions";
import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { LedgerEntryView } from "@/lib/contracts/ledger";
import type { Actor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { formatAmount } from "@/lib/domain/money";
import { db, type Prisma } from "@/lib/platform/database";
import { firstIdAt } from "@/lib/platform/ids";
import { likeLiteral, type Sql, sql } from "@/lib/platform/sql";
import { readDecisions, toDecision } from "@/lib/records/decision-rows";
import { toDecisionView } from "@/lib/records/decision-view";
import { pageArguments, toPage } from "@/lib/records/paging";

const DECISION_ID = /^dec_[0-9a-f]{32}$/;

/** To an agent, another agent's decision does not exist. */
export async function getDecision(by: Actor, id: string, on: Sql = sql): Promise<Decision> {
  const [decision] = await readDecisions(on, [id]);
  if (!decision || (by.kind === "agent" && decision.agent !== by.name)) {
    throw new OutlayError("not_found", `There is no decision "${id}".`);
  }
  return decision;
}

export async function listDecisions(
  by: Actor,
  query: DecisionFilter & PageQuery,
): Promise<Page<DecisionView>> {
  const visible = by.kind === "agent" ? { agent: by.name } : {};
  const rows = await db().decision.findMany(
    pageArguments(query, { AND: [visible, decisionsMatching(query)] }),
  );
  return toPage(rows, query, (row) => toDecisionView(toDecision(row)));
}

export function decisionsMatching(filter: DecisionFilter): Prisma.DecisionWhereInput {
  const { status, state, agent, to, runId, since, until } = filter;
  return {
    status,
    state,
    agent,
    counterparty: to,
    runId,
    id: { gte: since && firstIdAt("dec", since), lt: until && firstIdAt("dec", until) },
    OR: searchFor(filter.search?.trim().normalize("NFC")),
  };
}

function searchFor(text: string | undefined): Prisma.DecisionWhereInput[] | undefined {
  if (!text) return undefined;
  if (DECISION_ID.test(text)) return [{ id: text }];
  const anyCase = { contains: likeLiteral(text), mode: "insensitive" } as const;
  const lowerCase = { contains: likeLiteral(text.toLowerCase()) };
  return [{ purpose: anyCase }, { runId: anyCase }, { counterparty: lowerCase }, { agent: lowerCase }];
}

export async function listDecisionEntries(by: Actor, id: string): Promise<LedgerEntryView[]> {
  await getDecision(by, id);
  const entries = await db().ledgerEntry.findMany({ where: { decisionId: id }, orderBy: { id: "asc" } });
  return entries.map((entry) => ({
    id: entry.id.toString(),
    kind: entry.kind,
    from: entry.fromAccount,
    to: entry.toAccount,
    amount: formatAmount(entry.amount),
    decisionId: entry.decisionId,
    createdAt: entry.createdAt.toISOString(),
  }));
}

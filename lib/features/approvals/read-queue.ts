import type { PageQuery } from "@/lib/contracts/fields";
import type { ResponseOf } from "@/lib/contracts/operation";
import type { listQueue } from "@/lib/contracts/queue";
import { formatAmount, formatOptionalAmount } from "@/lib/domain/money";
import { db } from "@/lib/platform/database";
import { sql } from "@/lib/platform/sql";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { toDecision } from "@/lib/records/decision-rows";
import { toDecisionView } from "@/lib/records/decision-view";
import { toPage } from "@/lib/records/paging";
import { roomOf } from "../payments/situation";
import { readPastPayments } from "../spend/read-past-payments";

const NEVER_PAID = { count: 0, spent: formatAmount(0n), lastPaidAt: null };

const TOTALS = {
  text: "SELECT count(*)::int AS count, coalesce(sum(amount), 0)::text AS total FROM decisions WHERE status = 'queued'",
};

/** Oldest first, so that a new request never displaces one that a reviewer is reading. */
export async function readQueue(query: PageQuery): Promise<ResponseOf<typeof listQueue>> {
  const rows = await db().decision.findMany({
    where: { status: "queued", id: { gt: query.cursor } },
    orderBy: { id: "asc" },
    take: query.limit + 1,
  });
  const { data: decisions, nextCursor } = toPage(rows, query, (row) => toDecisionView(toDecision(row)));
  const [books, past, [totals]] = await Promise.all([
    booksFor(decisions),
    readPastPayments(decisions),
    sql<{ count: number; total: string }>(TOTALS),
  ]);

  return {
    data: decisions.map((decision, at) => ({
      decision,
      roomLeft: formatOptionalAmount(roomOf(books, decision.agent, decision.runId).remaining),
      pastPayments: past[at] ?? NEVER_PAID,
    })),
    nextCursor,
    count: totals?.count ?? 0,
    total: formatAmount(BigInt(totals?.total ?? 0)),
  };
}

async function booksFor(payers: readonly { agent: string; runId: string | null }[]) {
  const agents = await db().agent.findMany({
    where: { handle: { in: payers.map(({ agent }) => agent) } },
    select: { handle: true, ancestors: true },
  });
  const lines = new Map(agents.map(({ handle, ancestors }) => [handle, [handle, ...ancestors]]));
  return peekAtBooks(payers.map(({ agent, runId }) => ({ agents: lines.get(agent) ?? [agent], runId })));
}

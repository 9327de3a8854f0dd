import type { PastPayments } from "@/lib/contracts/insights";
import { formatAmount } from "@/lib/domain/money";
import { db } from "@/lib/platform/database";
import { sql } from "@/lib/platform/sql";
import { foldBacklog } from "./fold-backlog";

const FIND = {
  text: `
    SELECT coalesce(spent, 0)::text AS spent, coalesce(count, 0)::text AS count,
      CASE WHEN count > 0 THEN last_paid_at END AS "lastPaidAt"
    FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS wanted (agent, counterparty, position)
    LEFT JOIN counterparty_totals USING (agent, counterparty)
    ORDER BY position`,
};

/** What each agent has paid each counterparty, in the order asked. */
export async function readPastPayments(
  pairs: readonly { agent: string; to: string }[],
): Promise<PastPayments[]> {
  if (pairs.length === 0) return [];
  await foldBacklog();
  const rows = await sql<{ spent: string; count: string; lastPaidAt: Date | null }>(FIND, [
    pairs.map(({ agent }) => agent),
    pairs.map(({ to }) => to),
  ]);
  return rows.map(({ spent, count, lastPaidAt }) => ({
    count: Number(count),
    spent: formatAmount(BigInt(spent)),
    lastPaidAt: lastPaidAt?.toISOString() ?? null,
  }));
}

/** An id that names no decision is left out. */
export async function readPastPaymentsFor(decisionIds: string[]) {
  const decisions = await db().decision.findMany({
    where: { id: { in: decisionIds } },
    select: { id: true, agent: true, counterparty: true },
    orderBy: { id: "desc" },
  });
  const past = await readPastPayments(
    decisions.map(({ agent, counterparty }) => ({ agent, to: counterparty })),
  );
  return decisions.flatMap(({ id }, at) => (past[at] ? [{ decisionId: id, ...past[at] }] : []));
}

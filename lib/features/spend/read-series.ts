import type { RangeQuery, SpendSeries } from "@/lib/contracts/insights";
import { bucketsOver } from "@/lib/domain/buckets";
import type { Span } from "@/lib/domain/windows";
import { now } from "@/lib/platform/clock";
import { sql } from "@/lib/platform/sql";
import { readRange, toSpanView } from "./read-range";
import {
  COVER,
  coverOf,
  NO_SPEND,
  openScope,
  readTotals,
  rollupsUnderCover,
  spendLess,
  sumSpend,
  toSpendView,
  usedBy,
} from "./rollups";

const MAX_NAMED_AGENTS = 5;

const TOP_AGENTS = {
  text: `
    SELECT handle FROM agents, ${COVER}, ${rollupsUnderCover("'total'", "handle")}
    WHERE coalesce(parent, '') = $2 OR (handle = $2 AND name = handle)
    GROUP BY handle HAVING sum(spent + held) > 0
    ORDER BY sum(spent + held) DESC, handle LIMIT ${MAX_NAMED_AGENTS}`,
};

export async function readSeries(query: RangeQuery): Promise<SpendSeries> {
  const range = readRange(query, now().getTime());
  const scope = await openScope(query.agent);
  const buckets = bucketsOver(range, range.bucket, range.timeZone);
  const named = await topAgents(scope, range);
  const spendOf = await readTotals(
    [{ scope }, ...named.map((handle) => ({ scope: handle, ownOnly: handle === scope }))],
    buckets,
  );

  const totals = buckets.map((_, at) => spendOf(0, at));
  const lines = named.map((agent, position) => ({
    agent,
    points: buckets.map((_, at) => spendOf(position + 1, at)),
  }));
  const rest = totals.map((total, at) =>
    spendLess(total, sumSpend(named.map((_, position) => spendOf(position + 1, at)))),
  );
  const shown = usedBy(sumSpend(rest)) > 0n ? [...lines, { agent: null, points: rest }] : lines;

  return {
    ...toSpanView(range, range.timeZone),
    bucket: range.bucket,
    ...toSpendView(sumSpend(totals)),
    agents: shown.map(({ agent, points }) => ({ agent, ...toSpendView(sumSpend(points)) })),
    points: buckets.map(({ startsAt, endsAt }, at) => ({
      startsAt: new Date(startsAt).toISOString(),
      endsAt: new Date(endsAt).toISOString(),
      ...toSpendView(spendOf(0, at)),
      byAgent: shown.map(({ points }) => toSpendView(points[at] ?? NO_SPEND)),
    })),
  };
}

/** Among the scope's own agent and those directly under it. */
async function topAgents(scope: string, span: Span): Promise<string[]> {
  const rows = await sql<{ handle: string }>(TOP_AGENTS, [coverOf([span]), scope]);
  return rows.map(({ handle }) => handle);
}

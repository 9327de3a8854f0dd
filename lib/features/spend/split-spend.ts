import type { RangeQuery } from "@/lib/contracts/insights";
import { now } from "@/lib/platform/clock";
import { sql } from "@/lib/platform/sql";
import { readRange, toSpanView } from "./read-range";
import {
  COVER,
  coverOf,
  fromSpendRow,
  mostUsedFirst,
  openScope,
  rollupsUnderCover,
  type SpendRow,
  sumSpend,
  toCountedView,
  usedBy,
} from "./rollups";

type SplitQuery = RangeQuery & { limit: number };

// The largest parts, then the total, then what belongs to no part: payments that named no run.
const SPLIT = {
  text: `
    WITH parts AS (
      SELECT name, sum(spent) AS spent, sum(held) AS held, sum(count) AS count
      FROM ${COVER}, ${rollupsUnderCover("$3", "$2")} GROUP BY name
    ),
    total AS (
      SELECT coalesce(sum(spent), 0) AS spent, coalesce(sum(held), 0) AS held, coalesce(sum(count), 0) AS count
      FROM ${COVER}, ${rollupsUnderCover("'total'", "$2")}
    )
    SELECT is_total AS "isTotal", name, spent::text, held::text, count::text FROM (
      (SELECT false AS is_total, * FROM parts ORDER BY spent + held DESC, name LIMIT $4)
      UNION ALL SELECT true, NULL, * FROM total
      UNION ALL SELECT false, NULL, total.spent - named.spent, total.held - named.held, total.count - named.count
      FROM total, (
        SELECT coalesce(sum(spent), 0) AS spent, coalesce(sum(held), 0) AS held, coalesce(sum(count), 0) AS count
        FROM parts
      ) AS named
    ) AS rows ORDER BY name`,
};

export async function splitByCounterparty(query: SplitQuery) {
  const { parts, ...rest } = await splitSpend("counterparty", query);
  const data = parts.flatMap(({ name, ...spend }) =>
    name === null ? [] : [{ to: name, ...toCountedView(spend) }],
  );
  return { ...rest, data };
}

export async function splitByRun(query: SplitQuery) {
  const { parts, ...rest } = await splitSpend("run", query);
  return { ...rest, data: parts.map(({ name, ...spend }) => ({ runId: name, ...toCountedView(spend) })) };
}

async function splitSpend(split: "counterparty" | "run", query: SplitQuery) {
  const range = readRange(query, now().getTime());
  const values = [coverOf([range]), await openScope(query.agent), split, query.limit];
  const rows = await sql<SpendRow & { isTotal: boolean; name: string | null }>(SPLIT, values);
  const parts = rows
    .filter(({ isTotal }) => !isTotal)
    .map((row) => ({ name: row.name, ...fromSpendRow(row) }))
    .filter((part) => usedBy(part) > 0n);
  return {
    ...toSpanView(range, range.timeZone),
    total: toCountedView(sumSpend(rows.filter(({ isTotal }) => isTotal).map(fromSpendRow))),
    parts: parts.sort(mostUsedFirst).slice(0, query.limit),
  };
}

// What every reader of the rollups shares.
import { OutlayError } from "@/lib/contracts/errors";
import { formatAmount, type Nanos } from "@/lib/domain/money";
import { coverSpan } from "@/lib/domain/stretches";
import type { Span } from "@/lib/domain/windows";
import { db } from "@/lib/platform/database";
import { sql } from "@/lib/platform/sql";
import { foldBacklog } from "./fold-backlog";

const WHOLE_INSTALLATION = "";

export interface Spend {
  spent: Nanos;
  held: Nanos;
  count: number;
}

export type SpendRow = Record<keyof Spend, string>;

export const NO_SPEND: Spend = { spent: 0n, held: 0n, count: 0 };

export function fromSpendRow({ spent, held, count }: SpendRow): Spend {
  return { spent: BigInt(spent), held: BigInt(held), count: Number(count) };
}

export function sumSpend(parts: readonly Spend[]): Spend {
  return parts.reduce(
    (sum, part) => ({
      spent: sum.spent + part.spent,
      held: sum.held + part.held,
      count: sum.count + part.count,
    }),
    NO_SPEND,
  );
}

export function spendLess(whole: Spend, part: Spend): Spend {
  return { spent: whole.spent - part.spent, held: whole.held - part.held, count: whole.count - part.count };
}

export const usedBy = ({ spent, held }: Spend): Nanos => spent + held;

export const mostUsedFirst = (a: Spend, b: Spend): number => Number(usedBy(b) - usedBy(a));

export const toSpendView = ({ spent, held }: Spend) => ({
  spent: formatAmount(spent),
  held: formatAmount(held),
});

export const toCountedView = (spend: Spend) => ({ ...toSpendView(spend), count: spend.count });

/** Makes the rollups current, and gives the scope of one agent or of the whole installation. */
export async function openScope(handle: string | undefined): Promise<string> {
  if (handle !== undefined && (await db().agent.count({ where: { handle } })) === 0) {
    throw new OutlayError("not_found", `There is no agent "${handle}".`, { field: "agent" });
  }
  await foldBacklog();
  return handle ?? WHOLE_INSTALLATION;
}

/** The value of `$1` in a statement that reads from `COVER`. */
export function coverOf(spans: readonly Span[]): string {
  const rows = spans.flatMap((span, index) =>
    coverSpan(span).map(({ minutes, startsAt, endsAt }) => ({
      span: index,
      minutes,
      starts_at: new Date(startsAt),
      ends_at: new Date(endsAt),
    })),
  );
  return JSON.stringify(rows);
}

export const COVER = `
  json_to_recordset($1::json) AS cover (span int, minutes smallint, starts_at timestamptz, ends_at timestamptz)`;

/** The rollups under one row of `COVER`. OFFSET 0 keeps it a scan of one range of the index. */
export const rollupsUnderCover = (split: string, scope: string) => `
  LATERAL (
    SELECT name, spent, held, count FROM spend_rollups r
    WHERE r.split = ${split} AND r.scope = ${scope} AND r.minutes = cover.minutes
      AND r.starts_at >= cover.starts_at AND r.starts_at < cover.ends_at
    OFFSET 0
  ) AS rollup`;

export interface Series {
  scope: string;
  /** Leave out its sub-agents' spend. */
  ownOnly?: boolean;
}

const TOTALS = {
  text: `
    SELECT series.position::int - 1 AS series, cover.span,
      sum(spent)::text AS spent, sum(held)::text AS held, sum(count)::text AS count
    FROM unnest($2::text[], $3::boolean[]) WITH ORDINALITY AS series (scope, own_only, position),
      ${COVER}, ${rollupsUnderCover("$4", "series.scope")}
    WHERE NOT own_only OR name = series.scope
    GROUP BY 1, 2`,
};

/** Gives the spend of a series in a span, both by their positions. One statement reads all, so they agree. */
export async function readTotals(
  series: readonly Series[],
  spans: readonly Span[],
  split: "total" | "run" = "total",
) {
  const rows = await sql<SpendRow & { series: number; span: number }>(TOTALS, [
    coverOf(spans),
    series.map(({ scope }) => scope),
    series.map(({ ownOnly = false }) => ownOnly),
    split,
  ]);
  const found = new Map(rows.map((row) => [row.series * spans.length + row.span, fromSpendRow(row)]));
  return (seriesAt: number, spanAt: number): Spend => found.get(seriesAt * spans.length + spanAt) ?? NO_SPEND;
}

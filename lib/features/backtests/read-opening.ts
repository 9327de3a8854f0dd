// What had been spent when a backtest begins, which still counts against the limits that are open then.
import { CUMULATIVE_LIMITS, type Mandate } from "@/lib/domain/mandate";
import type { ReplayedAgent } from "@/lib/domain/replay";
import { timeZoneOf } from "@/lib/domain/standing";
import { NO_TOTALS, type Totals } from "@/lib/domain/totals";
import { calendarSpan, PERIODS } from "@/lib/domain/windows";
import { firstIdAt } from "@/lib/platform/ids";
import { sql } from "@/lib/platform/sql";
import { readTotals, usedBy } from "../spend/rollups";

type Member = Omit<ReplayedAgent, "totals">;

const EARLIER_RUNS = {
  text: `
    SELECT agent, run_id AS "runId",
      sum(CASE WHEN state = 'held' THEN amount ELSE coalesce(settled_amount, 0) - refunded_amount END)::text AS used
    FROM unnest($1::text[]) AS run,
      LATERAL (SELECT * FROM decisions WHERE run_id = run AND id < $2 OFFSET 0) AS earlier
    WHERE agent = ANY($3::text[]) AND origin <> 'draw' GROUP BY 1, 2`,
};

export function hasCumulativeLimit(mandate: Mandate | null): boolean {
  return mandate !== null && CUMULATIVE_LIMITS.some((rule) => mandate[rule] !== null);
}

/** `since` is on a quarter hour, and the rollups are current. */
export async function withOpeningTotals(members: readonly Member[], since: Date): Promise<ReplayedAgent[]> {
  const limited = members.filter(({ mandate }) => hasCumulativeLimit(mandate));
  const opening = new Map<string, Totals>();
  for (const timeZone of new Set(limited.map(timeZoneOf))) {
    const handles = limited.filter((member) => timeZoneOf(member) === timeZone).map(({ handle }) => handle);
    const totalsOf = await readOpeningTotals(handles, timeZone, since.getTime());
    handles.forEach((handle, position) => opening.set(handle, totalsOf(position)));
  }
  return members.map((member) => ({ ...member, totals: opening.get(member.handle) ?? NO_TOTALS }));
}

async function readOpeningTotals(handles: readonly string[], timeZone: string, at: number) {
  const open = PERIODS.map((period) => ({ period, span: calendarSpan(period, timeZone, at) }));
  const soFar = (startsAt: number) => ({ startsAt, endsAt: at });
  const [spendOf, inNamedRuns] = await Promise.all([
    readTotals(
      handles.map((scope) => ({ scope })),
      [soFar(0), ...open.map(({ span }) => soFar(span.startsAt))],
    ),
    readTotals(
      handles.map((scope) => ({ scope })),
      [soFar(calendarSpan("day", timeZone, at).startsAt)],
      "run",
    ),
  ]);
  return (agent: number): Totals => {
    const windows: Totals["windows"] = {};
    open.forEach(({ period, span }, position) => {
      const used = usedBy(spendOf(agent, position + 1));
      const unnamedRunUsed = period === "day" ? used - usedBy(inNamedRuns(agent, 0)) : 0n;
      windows[period] = { ...span, used, held: 0n, unnamedRunUsed };
    });
    return { used: usedBy(spendOf(agent, 0)), held: 0n, windows };
  };
}

export async function readEarlierRuns(runIds: readonly string[], handles: readonly string[], since: Date) {
  if (runIds.length === 0) return [];
  const values = [runIds, firstIdAt("dec", since), handles];
  const rows = await sql<{ agent: string; runId: string; used: string }>(EARLIER_RUNS, values);
  return rows.map((row) => ({ ...row, used: BigInt(row.used) }));
}

import type { getSpendSummary } from "@/lib/contracts/insights";
import type { QueryOf } from "@/lib/contracts/operation";
import { calendarSpan } from "@/lib/domain/windows";
import { now } from "@/lib/platform/clock";
import { openScope, readTotals, toCountedView } from "./rollups";

export async function readSummary({ agent, timeZone }: QueryOf<typeof getSpendSummary>) {
  const at = now().getTime();
  const spendOf = await readTotals(
    [{ scope: await openScope(agent) }],
    [calendarSpan("day", timeZone, at), calendarSpan("month", timeZone, at)],
  );
  return { timeZone, today: toCountedView(spendOf(0, 0)), month: toCountedView(spendOf(0, 1)) };
}

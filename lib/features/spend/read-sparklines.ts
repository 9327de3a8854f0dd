import type { listSparklines } from "@/lib/contracts/insights";
import type { QueryOf } from "@/lib/contracts/operation";
import { bucketsOver, latestSpan } from "@/lib/domain/buckets";
import { formatAmount } from "@/lib/domain/money";
import { now } from "@/lib/platform/clock";
import { foldBacklog } from "./fold-backlog";
import { toSpanView } from "./read-range";
import { readTotals, usedBy } from "./rollups";

export async function readSparklines({ agents, days, timeZone }: QueryOf<typeof listSparklines>) {
  const span = latestSpan(days, "day", timeZone, now().getTime());
  const buckets = bucketsOver(span, "day", timeZone);
  await foldBacklog();
  const spendOf = await readTotals(
    agents.map((scope) => ({ scope })),
    buckets,
  );
  return {
    ...toSpanView(span, timeZone),
    data: agents.map((agent, position) => ({
      agent,
      days: buckets.map((_, at) => formatAmount(usedBy(spendOf(position, at)))),
    })),
  };
}

"use client";

import { ChartColumn } from "lucide-react";
import dynamic from "next/dynamic";
import { RULE_LABELS } from "@/components/mandate/describe-mandate";
import { AgentLink } from "@/components/review/parties";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { EmptyState, Skeleton } from "@/components/ui/states";
import { dollars, isZero } from "@/lib/client/money";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { getSpend, type SpendSeries } from "@/lib/contracts/insights";
import type { MandateView } from "@/lib/contracts/mandates";
import { RangePicker } from "./range-picker";
import { HELD_COLOUR, seriesOf, Swatch } from "./series";
import type { RangeInput } from "./spend-range";

// The chart library is large, and the rest of the page need not wait for it.
const SpendBars = dynamic(() => import("./spend-bars").then((module) => module.SpendBars), { ssr: false });

const ENTRY = "flex h-6 min-w-0 items-center gap-1.5";

function Chart({
  spend,
  range,
  mandate,
}: {
  spend: SpendSeries;
  range: RangeInput;
  mandate?: MandateView | null;
}) {
  const rule = spend.bucket === "hour" ? "hourlyLimit" : "dailyLimit";
  const limit = mandate?.[rule] ?? null;
  if (isZero(spend.spent) && isZero(spend.held)) {
    return (
      <EmptyState icon={ChartColumn} title="No spend in this range">
        Approved and queued payments are drawn here.
      </EmptyState>
    );
  }
  const series = seriesOf(spend);
  const isAlone = series.length === 1 && series[0]?.agent === range.agent;
  return (
    <div className="flex flex-1 flex-col gap-3 p-4">
      <p className="text-muted">
        <Money amount={spend.spent} className="mr-1 text-xl font-semibold tracking-tight text-ink" /> spent
      </p>
      <div className="relative min-h-56 flex-1">
        <SpendBars spend={spend} limit={limit} />
      </div>
      <ul aria-label="Legend" className="flex flex-wrap gap-x-4 text-xs">
        {series.map(({ name, agent, colour, spent }) => (
          <li key={name} className={ENTRY}>
            <Swatch colour={colour} />
            {isAlone ? "Spent" : agent ? <AgentLink handle={agent} className="truncate leading-6" /> : name}
            <Money amount={spent} className="text-muted" />
          </li>
        ))}
        <li className={ENTRY}>
          <Swatch striped colour={HELD_COLOUR} /> Held <Money amount={spend.held} className="text-muted" />
        </li>
        {limit !== null && (
          <li className={ENTRY}>
            <span aria-hidden className="w-4 border-t border-dashed border-bad" /> {RULE_LABELS[rule]}{" "}
            <span className="text-muted tabular-nums">{dollars(limit)}</span>
          </li>
        )}
      </ul>
    </div>
  );
}

/** Spend over time. With a mandate, its hourly or daily limit is drawn too. */
export function SpendCard({ range, mandate }: { range: RangeInput; mandate?: MandateView | null }) {
  const query = useOperation(getSpend, { query: range }, { keepPrevious: true, pollMs: POLL_MS });
  return (
    <Card
      title="Spend"
      description={`By the ${query.data?.bucket ?? "day"}, in ${range.timeZone}`}
      actions={<RangePicker timeZone={range.timeZone} />}
      className="flex flex-col"
    >
      <div className="flex flex-1 flex-col justify-center">
        <Loaded query={query} loading={<Skeleton className="m-4 h-76" />}>
          {(spend) => <Chart spend={spend} range={range} mandate={mandate} />}
        </Loaded>
      </div>
    </Card>
  );
}

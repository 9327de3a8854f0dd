"use client";

import { ArrowRight } from "lucide-react";
import Link from "next/link";
import { Parties } from "@/components/review/parties";
import { AgentTextLine } from "@/components/ui/agent-text";
import { StatusBadge } from "@/components/ui/badge";
import { CardBody } from "@/components/ui/card";
import { Stat, Stats } from "@/components/ui/facts";
import { LoadedList } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { Table, type Column } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { decisionHref } from "@/lib/client/addresses";
import { dollars, isZero } from "@/lib/client/money";
import type { useBacktest } from "@/lib/client/use-backtest";
import { plural, REASON_LABELS } from "@/lib/client/wording";
import { BACKTEST_DAYS, type Backtest } from "@/lib/contracts/backtests";

const count = (value: number) => value.toLocaleString("en-US");

const COLUMNS: Column<Backtest["decisions"][number]>[] = [
  {
    header: "Time",
    phone: "inline",
    className: "md:w-px",
    cell: ({ id, createdAt }) => (
      // A new tab, so that the unsaved edit stays.
      <Link href={decisionHref(id)} prefetch={false} target="_blank" className="link">
        <DateTime time={createdAt} />
      </Link>
    ),
  },
  { header: "Payment", phone: "title", cell: ({ agent, to }) => <Parties agent={agent} to={to} /> },
  {
    header: "Purpose",
    phone: "wide",
    className: "md:w-1/4 md:max-w-0",
    cell: ({ purpose }) => <AgentTextLine text={purpose} className="text-muted" />,
  },
  {
    header: "Change",
    phone: "wide",
    cell: ({ was, wouldBe, reasons, details }) => (
      <span
        className="flex flex-wrap items-center gap-1.5"
        title={details.map(({ message }) => message).join("\n")}
      >
        <StatusBadge status={was} tone="neutral" />
        <ArrowRight aria-hidden className="size-3.5 text-muted" />
        <span className="sr-only">becomes</span>
        <StatusBadge status={wouldBe} />
        <span className="text-xs text-muted">
          {reasons.map((reason) => REASON_LABELS[reason]).join(", ")}
        </span>
      </span>
    ),
  },
  { header: "Amount", align: "right", phone: "end", cell: ({ amount }) => <Money amount={amount} /> },
];

/** One line for the editor's footer, which stays in view while the panel may not be. */
export function summarizeBacktest({ total, changed }: Backtest): string {
  if (total === 0) return `No decisions in the last ${BACKTEST_DAYS} days to test it on`;
  return `Would have changed ${changed === 0 ? "none" : count(changed)} of ${plural(total, "decision")}`;
}

function Figures({ backtest }: { backtest: Backtest }) {
  const { total, changed, stoppedAmount, allowedAmount, extraReviews, savedReviews } = backtest;
  return (
    <Stats>
      <Stat label="Changed" note={`of ${plural(total, "decision")}`}>
        {count(changed)}
      </Stat>
      <Stat
        label="Money stopped"
        note={!isZero(allowedAmount) && `${dollars(allowedAmount)} more let through`}
      >
        <Money amount={stoppedAmount} />
      </Stat>
      <Stat label="Extra reviews" note={savedReviews > 0 && `${count(savedReviews)} no longer needed`}>
        {count(extraReviews)}
      </Stat>
    </Stats>
  );
}

export function BacktestPanel({ backtest }: { backtest: ReturnType<typeof useBacktest> }) {
  const { isReadable, figures, changes } = backtest;
  return (
    <section id="backtest" aria-label="Backtest" className="scroll-mt-16 border-t">
      <CardBody>
        <div>
          <h3 className="text-base font-medium">What this would have done</h3>
          <p className="text-muted">
            {isReadable
              ? `The last ${BACKTEST_DAYS} days, replayed in order under the current mandate and under this one. Nothing is saved yet.`
              : "The backtest runs once every field can be read."}
          </p>
        </div>
        {figures && <Figures backtest={figures} />}
      </CardBody>
      {isReadable && (
        <LoadedList query={changes} empty={null}>
          {(rows) => (
            <Table label="Changed decisions" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />
          )}
        </LoadedList>
      )}
      {figures && figures.total > 0 && (
        <div className="border-t p-4 text-xs text-muted">
          <h4 className="mb-1 font-medium text-ink">What it assumes</h4>
          <ul className="flex list-disc flex-col gap-0.5 pl-4">
            {figures.assumptions.map((assumption) => (
              <li key={assumption}>{assumption}</li>
            ))}
          </ul>
        </div>
      )}
    </section>
  );
}

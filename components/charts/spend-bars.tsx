"use client";

import { useId } from "react";
import { Bar, BarChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { Money } from "@/components/ui/money";
import { formatTime } from "@/lib/client/format-time";
import { isZero } from "@/lib/client/money";
import type { SpendSeries } from "@/lib/contracts/insights";
import { HELD_COLOUR, seriesOf, Swatch } from "./series";

type Point = SpendSeries["points"][number];

const HOURS_IN_A_LONG_DAY = 25;
const DAYS_IN_A_YEAR = 365;
const AXIS = { axisLine: false, tickLine: false, tick: { fill: "var(--muted)", fontSize: 12 } };
// Significant digits, so that an axis of fractions of a cent is not a column of $0.00.
const axisDollars = new Intl.NumberFormat("en-US", {
  style: "currency",
  currency: "USD",
  notation: "compact",
  maximumSignificantDigits: 3,
});

function PointDetails({ spend, point }: { spend: SpendSeries; point: Point }) {
  const lines = [
    ...seriesOf(spend).map((series, index) => ({
      ...series,
      amount: point.byAgent[index]?.spent ?? "0",
      striped: false,
    })),
    { name: "Held", colour: HELD_COLOUR, amount: point.held, striped: true },
  ].filter(({ amount }) => !isZero(amount));
  return (
    <div
      role="status"
      className="overlay flex max-w-64 min-w-44 animate-none flex-col gap-1 px-3 py-2 text-xs"
    >
      <p className="flex justify-between gap-4 font-medium">
        {formatTime(point.startsAt, spend.bucket === "hour" ? "dayAndTime" : "date", spend.timeZone)}
        <span>
          <Money amount={point.spent} /> spent
        </span>
      </p>
      {lines.map(({ name, colour, amount, striped }) => (
        <p key={name} className="flex items-center gap-1.5">
          <Swatch colour={colour} striped={striped} />
          <bdi className="truncate text-muted">{name}</bdi>
          <Money amount={amount} className="ml-auto pl-3" />
        </p>
      ))}
    </div>
  );
}

/** Floats are used for drawing only. Every figure that is shown comes from the exact amounts. */
export function SpendBars({ spend, limit }: { spend: SpendSeries; limit: string | null }) {
  const stripesId = useId();
  const { points, bucket, timeZone } = spend;
  const hourStyle = points.length > HOURS_IN_A_LONG_DAY ? "dayAndTime" : "time";
  const tickStyle = bucket === "hour" ? hourStyle : points.length > DAYS_IN_A_YEAR ? "date" : "day";
  const bar = { stackId: "spend", isAnimationActive: false, maxBarSize: 40 };

  return (
    <BarChart
      responsive
      aria-label={`Spend by the ${bucket}. The arrow keys read each one.`}
      data={points}
      barCategoryGap="16%"
      margin={{ top: 8, right: 4, bottom: 0, left: 0 }}
      style={{ position: "absolute", inset: 0 }}
      className="tabular-nums [&_:focus:not(:focus-visible)]:outline-none"
    >
      <defs>
        <pattern
          id={stripesId}
          width="4"
          height="4"
          patternUnits="userSpaceOnUse"
          patternTransform="rotate(45)"
        >
          <rect width="1.5" height="4" fill={HELD_COLOUR} />
        </pattern>
      </defs>
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis
        {...AXIS}
        dataKey="startsAt"
        minTickGap={36}
        tickMargin={6}
        tickFormatter={(time: string) => formatTime(time, tickStyle, timeZone)}
      />
      <YAxis
        {...AXIS}
        width="auto"
        niceTicks="snap125"
        tickCount={6}
        tickFormatter={(amount: number) => axisDollars.format(amount)}
      />
      <Tooltip
        isAnimationActive={false}
        cursor={{ fill: "var(--hover)", opacity: 0.6 }}
        content={({ label }) => {
          const point = points.find(({ startsAt }) => startsAt === label);
          return point && <PointDetails spend={spend} point={point} />;
        }}
      />
      {seriesOf(spend).map(({ name, colour }, index) => (
        <Bar
          key={name}
          {...bar}
          name={name}
          fill={colour}
          dataKey={(point: Point) => Number(point.byAgent[index]?.spent ?? 0)}
        />
      ))}
      <Bar {...bar} name="Held" fill={`url(#${stripesId})`} dataKey={(point: Point) => Number(point.held)} />
      {limit !== null && (
        <ReferenceLine
          y={Number(limit)}
          ifOverflow="extendDomain"
          stroke="var(--bad)"
          strokeDasharray="4 4"
        />
      )}
    </BarChart>
  );
}

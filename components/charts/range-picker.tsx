"use client";

import { useQueryStates } from "nuqs";
import { DayRange } from "@/components/ui/day-range";
import { Segmented } from "@/components/ui/tabs";
import { addDays, dayAt } from "@/lib/client/calendar-days";
import { RANGE_PARAMS, toRangeQuery, type RangeInput, type RangeParams } from "./spend-range";

const CHOICES = [
  { value: "24h", label: "24 hours" },
  { value: "7d", label: "7 days" },
  { value: "30d", label: "30 days" },
  { value: "custom", label: "Custom" },
] as const;
const CUSTOM_DAYS_AT_FIRST = 14;

/** The range in the URL, which every chart on a page follows. */
export function useSpendRange(timeZone: string, agent?: string): RangeInput {
  const [params] = useQueryStates(RANGE_PARAMS);
  return toRangeQuery(params, timeZone, agent);
}

export function RangePicker({ timeZone }: { timeZone: string }) {
  const [{ range, start, end }, setParams] = useQueryStates(RANGE_PARAMS);

  function choose(next: RangeParams["range"]) {
    const today = dayAt(Date.now(), timeZone);
    const days =
      next === "custom"
        ? { start: addDays(today, 1 - CUSTOM_DAYS_AT_FIRST), end: today }
        : { start: null, end: null };
    void setParams({ range: next, ...days });
  }

  return (
    <>
      {range === "custom" && (
        <DayRange
          from={start}
          until={end}
          onChange={({ from = start, until = end }) => void setParams({ start: from, end: until })}
        />
      )}
      <Segmented label="Range" options={CHOICES} value={range} onValueChange={choose} />
    </>
  );
}

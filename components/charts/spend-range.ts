import { parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { boundsOfDays, parseAsDay } from "@/lib/client/calendar-days";
import { SPEND_RANGES } from "@/lib/contracts/insights";

const DEFAULT_RANGE = "30d";

export const RANGE_PARAMS = {
  range: parseAsStringLiteral([...SPEND_RANGES, "custom"]).withDefault(DEFAULT_RANGE),
  start: parseAsDay,
  end: parseAsDay,
};
export type RangeParams = inferParserType<typeof RANGE_PARAMS>;

export interface RangeInput {
  range?: (typeof SPEND_RANGES)[number];
  since?: string | null;
  until?: string | null;
  timeZone: string;
  agent: string | undefined;
}

/** The URL's range as the spend routes take it. A custom range with no first day is the default one. */
export function toRangeQuery(
  { range, start, end }: RangeParams,
  timeZone: string,
  agent?: string,
): RangeInput {
  if (range === "custom" && start) return { ...boundsOfDays(start, end, timeZone), timeZone, agent };
  return { range: range === "custom" ? DEFAULT_RANGE : range, timeZone, agent };
}

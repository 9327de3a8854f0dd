import { invalidField } from "@/lib/contracts/errors";
import type { RangeQuery } from "@/lib/contracts/insights";
import { type Bucket, latestSpan, startOfDate } from "@/lib/domain/buckets";
import { DAY_MS, HOUR_MS } from "@/lib/domain/durations";
import { calendarSpan, type Span } from "@/lib/domain/windows";

const MAX_DAYS = { hour: 31, day: 1100 };
const HOURLY_UP_TO_DAYS = 3;

const PRESETS = { "24h": [24, "hour"], "7d": [7, "day"], "30d": [30, "day"] } as const;

export interface Range extends Span {
  bucket: Bucket;
  timeZone: string;
}

/** The range that a query asks for, widened to whole local hours or days. */
export function readRange(query: RangeQuery, now: number): Range {
  const { timeZone } = query;
  const asked = askedSpan(query, now);
  // The hour that a change of clocks adds does not make three days into four.
  const days = (asked.endsAt - asked.startsAt - HOUR_MS) / DAY_MS;
  const bucket = query.bucket ?? (days <= HOURLY_UP_TO_DAYS ? "hour" : "day");
  if (days > MAX_DAYS[bucket]) {
    throw invalidField(
      "since",
      `must be within ${MAX_DAYS[bucket]} days of until, for spend by the ${bucket}`,
    );
  }
  return {
    startsAt: calendarSpan(bucket, timeZone, asked.startsAt).startsAt,
    endsAt: calendarSpan(bucket, timeZone, asked.endsAt - 1).endsAt,
    bucket,
    timeZone,
  };
}

function askedSpan({ range, since, until, timeZone }: RangeQuery, now: number): Span {
  if (since === undefined) {
    if (until !== undefined) throw invalidField("since", "is required with until");
    const [count, bucket] = PRESETS[range ?? "30d"];
    return latestSpan(count, bucket, timeZone, now);
  }
  if (range !== undefined) throw invalidField("range", "cannot be given with since; choose one of them");

  const instantOf = (bound: string | Date) =>
    typeof bound === "string" ? startOfDate(bound, timeZone) : bound.getTime();
  const span = { startsAt: instantOf(since), endsAt: until === undefined ? now + 1 : instantOf(until) };
  if (span.startsAt < span.endsAt) return span;
  throw until === undefined
    ? invalidField("since", "must not be in the future")
    : invalidField("until", "must be after since");
}

export function toSpanView({ startsAt, endsAt }: Span, timeZone: string) {
  return { since: new Date(startsAt).toISOString(), until: new Date(endsAt).toISOString(), timeZone };
}

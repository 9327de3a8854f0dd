import { Temporal } from "temporal-polyfill";
import { calendarSpan, type Span } from "./windows";

export const BUCKETS = ["hour", "day"] as const;
export type Bucket = (typeof BUCKETS)[number];

/** The local hours or days that a span touches, oldest first. */
export function bucketsOver(span: Span, bucket: Bucket, timeZone: string): Span[] {
  const buckets: Span[] = [];
  for (let at = span.startsAt; at < span.endsAt;) {
    const { startsAt, endsAt } = calendarSpan(bucket, timeZone, at);
    // Where clocks change by half an hour, two local hours would otherwise overlap.
    buckets.push({ startsAt: buckets.length === 0 ? startsAt : at, endsAt });
    at = endsAt;
  }
  return buckets;
}

/** The last `count` local hours or days, the current one included. */
export function latestSpan(count: number, bucket: Bucket, timeZone: string, now: number): Span {
  const local = Temporal.Instant.fromEpochMilliseconds(now).toZonedDateTimeISO(timeZone);
  const first = local.subtract({ [`${bucket}s`]: count - 1 }).epochMilliseconds;
  return {
    startsAt: calendarSpan(bucket, timeZone, first).startsAt,
    endsAt: calendarSpan(bucket, timeZone, now).endsAt,
  };
}

export function startOfDate(isoDate: string, timeZone: string): number {
  return Temporal.PlainDate.from(isoDate).toZonedDateTime(timeZone).epochMilliseconds;
}

import { Temporal } from "temporal-polyfill";
import { HOUR_MS } from "./durations";

export const PERIODS = ["hour", "day", "week", "month"] as const;
export type Period = (typeof PERIODS)[number];

/** From `startsAt` up to, and not including, `endsAt`, in epoch milliseconds. */
export interface Span {
  startsAt: number;
  endsAt: number;
}

// Calendar arithmetic is slow, and nearly every call asks for the span that the last one got.
const latestSpans = new Map<string, Span>();

export function spanContains(span: Span, at: number): boolean {
  return span.startsAt <= at && at < span.endsAt;
}

/** The calendar hour, day, week (from Monday) or month around an instant. */
export function calendarSpan(period: Period, timeZone: string, at: number): Span {
  const key = `${period} ${timeZone}`;
  const latest = latestSpans.get(key);
  if (latest && spanContains(latest, at)) return latest;

  const span = computeSpan(period, Temporal.Instant.fromEpochMilliseconds(at).toZonedDateTimeISO(timeZone));
  latestSpans.set(key, span);
  return span;
}

function computeSpan(period: Period, local: Temporal.ZonedDateTime): Span {
  if (period === "hour") {
    const startsAt = local.epochMilliseconds - (local.minute * 60 + local.second) * 1000 - local.millisecond;
    return { startsAt, endsAt: startsAt + HOUR_MS };
  }
  const daysIn = { day: 0, week: local.dayOfWeek - 1, month: local.day - 1 }[period];
  const firstDay = local.toPlainDate().subtract({ days: daysIn });
  const dayAfter = firstDay.add({ [`${period}s`]: 1 });
  return {
    startsAt: firstDay.toZonedDateTime(local.timeZoneId).epochMilliseconds,
    endsAt: dayAfter.toZonedDateTime(local.timeZoneId).epochMilliseconds,
  };
}

/** The zone's name in its usual capitalisation, or null if there is no such zone. */
export function findTimeZone(name: string): string | null {
  if (!/^[a-z][\w+/-]*$/i.test(name)) return null;
  try {
    return Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name).timeZoneId;
  } catch {
    return null;
  }
}

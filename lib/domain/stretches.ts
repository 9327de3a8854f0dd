import { MINUTE_MS } from "./durations";
import type { Span } from "./windows";

/**
 * Rollups sum spend over stretches of these lengths, laid end to end from midnight UTC. Every time
 * zone is a whole number of quarter hours from UTC, so any local hour or day is made of whole stretches.
 */
export const STRETCH_MINUTES = [1440, 180, 15] as const;

/** A row of stretches of one length. */
export interface Stretches extends Span {
  minutes: number;
}

/** Covers a span exactly, with as few stretches as will do. */
export function coverSpan(span: Span, lengths: readonly number[] = STRETCH_MINUTES): Stretches[] {
  const [minutes, ...shorter] = lengths;
  if (minutes === undefined || span.startsAt >= span.endsAt) return [];
  if (shorter.length === 0) return [{ ...span, minutes }];

  const lengthMs = minutes * MINUTE_MS;
  const startsAt = Math.ceil(span.startsAt / lengthMs) * lengthMs;
  const endsAt = Math.floor(span.endsAt / lengthMs) * lengthMs;
  if (startsAt >= endsAt) return coverSpan(span, shorter);
  return [
    ...coverSpan({ startsAt: span.startsAt, endsAt: startsAt }, shorter),
    { startsAt, endsAt, minutes },
    ...coverSpan({ startsAt: endsAt, endsAt: span.endsAt }, shorter),
  ];
}

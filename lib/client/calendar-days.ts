import { createParser } from "nuqs/server";
import { Temporal } from "temporal-polyfill";

export const FIRST_DAY = "1971-01-01";
export const LAST_DAY = "9998-12-31";

function isDay(text: string): boolean {
  try {
    return Temporal.PlainDate.from(text).toString() === text && text >= FIRST_DAY && text <= LAST_DAY;
  } catch {
    return false;
  }
}

/** A calendar day in the URL, as 2027-01-31. Anything else counts as not set. */
export const parseAsDay = createParser({ parse: (text) => (isDay(text) ? text : null), serialize: String });

export function dayAt(timeMs: number, timeZone: string): string {
  return Temporal.Instant.fromEpochMilliseconds(timeMs).toZonedDateTimeISO(timeZone).toPlainDate().toString();
}

export function addDays(day: string, days: number): string {
  return Temporal.PlainDate.from(day).add({ days }).toString();
}

/** The instants that bound some days in a time zone. Both days are included, in whichever order they come. */
export function boundsOfDays(from: string | null, until: string | null, timeZone: string) {
  const [first, last] = from && until && from > until ? [until, from] : [from, until];
  const startOf = (day: string) =>
    Temporal.PlainDate.from(day).toZonedDateTime(timeZone).toInstant().toString();
  return { since: first && startOf(first), until: last && startOf(addDays(last, 1)) };
}

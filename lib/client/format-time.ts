import { DAY_MS, HOUR_MS, MINUTE_MS } from "@/lib/domain/durations";

const STYLES = {
  time: { hour: "2-digit", minute: "2-digit" },
  day: { month: "short", day: "numeric" },
  date: { year: "numeric", month: "short", day: "numeric" },
  dayAndTime: { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" },
  full: {
    year: "numeric",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    timeZoneName: "short",
  },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

export type TimeStyle = keyof typeof STYLES;

// Making a formatter costs far more than using one, and a table formats hundreds of times.
const formatters = new Map<string, Intl.DateTimeFormat>();

export function formatTime(time: string | number, style: TimeStyle, timeZone: string): string {
  const key = `${style} ${timeZone}`;
  const formatter =
    formatters.get(key) ?? new Intl.DateTimeFormat("en-US", { ...STYLES[style], hourCycle: "h23", timeZone });
  formatters.set(key, formatter);
  return formatter.format(new Date(time));
}

/** "just now", "5 min ago", "in 3 h", "2 days ago". */
export function formatRelative(timeMs: number, nowMs: number): string {
  const distanceMs = Math.abs(timeMs - nowMs);
  // Clocks differ a little, and something that has happened must not read as still to come.
  if (distanceMs < MINUTE_MS) return timeMs - nowMs > MINUTE_MS / 4 ? "in under a minute" : "just now";
  const minutes = Math.round(distanceMs / MINUTE_MS);
  const hours = Math.round(distanceMs / HOUR_MS);
  const days = Math.round(distanceMs / DAY_MS);
  const span = minutes < 60 ? `${minutes} min` : hours < 48 ? `${hours} h` : `${days} days`;
  return timeMs > nowMs ? `in ${span}` : `${span} ago`;
}

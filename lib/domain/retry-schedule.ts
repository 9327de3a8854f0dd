import { HOUR_MS, MINUTE_MS, SECOND_MS } from "./durations";

/** The Standard Webhooks schedule: ten attempts over a little more than three days. */
const DELAYS_MS = [
  5 * SECOND_MS,
  5 * MINUTE_MS,
  30 * MINUTE_MS,
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR_MS),
];
const JITTER = 0.1;
const MAX_RETRY_AFTER_MS = 24 * HOUR_MS;

interface Failure {
  /** How many attempts have failed, this one included. */
  failures: number;
  at: Date;
  /** The receiver's Retry-After header: seconds, or a date. It can only put the attempt off. */
  retryAfter: string | null;
  /** From 0 to 1. */
  random: number;
}

/** When to try again, or null once the schedule has run out. */
export function nextAttemptTime({ failures, at, retryAfter, random }: Failure): Date | null {
  const delayMs = DELAYS_MS[failures - 1];
  if (delayMs === undefined) return null;
  const jitteredMs = delayMs * (1 + JITTER * (2 * random - 1));
  const askedMs = Math.min(readRetryAfterMs(retryAfter?.trim() ?? "", at), MAX_RETRY_AFTER_MS);
  return new Date(at.getTime() + Math.round(Math.max(jitteredMs, askedMs)));
}

function readRetryAfterMs(text: string, at: Date): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text) * SECOND_MS;
  return Date.parse(text) - at.getTime() || 0;
}

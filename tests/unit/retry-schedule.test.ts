import { expect, test } from "vitest";
import { nextAttemptTime } from "@/lib/domain/retry-schedule";

const at = new Date("2027-01-01T00:00:00Z");
const HOUR = 3600;

function secondsUntilRetry(failures: number, retryAfter: string | null = null, random = 0.5) {
  const next = nextAttemptTime({ failures, at, retryAfter, random });
  return next && (next.getTime() - at.getTime()) / 1000;
}

test("follows the Standard Webhooks schedule, then gives up", () => {
  const delays = Array.from({ length: 10 }, (_, index) => secondsUntilRetry(index + 1));
  expect(delays).toEqual([
    5,
    300,
    1800,
    2 * HOUR,
    5 * HOUR,
    10 * HOUR,
    14 * HOUR,
    20 * HOUR,
    24 * HOUR,
    null,
  ]);
});

test("spreads retries by a tenth either way", () => {
  expect([secondsUntilRetry(2, null, 0), secondsUntilRetry(2, null, 1)]).toEqual([270, 330]);
});

test.each([
  ["120", 120],
  ["Fri, 01 Jan 2027 00:10:00 GMT", 600],
  ["1", 5],
  ["Thu, 31 Dec 2026 00:00:00 GMT", 5],
  ["soon", 5],
  ["9".repeat(30), 24 * HOUR],
])("Retry-After %s gives %i s", (header, seconds) => {
  expect(secondsUntilRetry(1, header)).toBe(seconds);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { bucketsOver, latestSpan } from "@/lib/domain/buckets";
import { coverSpan } from "@/lib/domain/stretches";
import type { Span } from "@/lib/domain/windows";

const QUARTER_MS = 900_000;

function expectEndToEnd(parts: Span[], whole: Span) {
  const edges = [whole.startsAt, ...parts.map(({ endsAt }) => endsAt)];
  expect([...parts.map(({ startsAt }) => startsAt), whole.endsAt]).toEqual(edges);
}

test("any span of quarter hours is covered exactly, by whole stretches", () => {
  fc.assert(
    fc.property(fc.nat(3_000_000), fc.nat(5000), (first, count) => {
      const span = { startsAt: first * QUARTER_MS, endsAt: (first + count) * QUARTER_MS };
      const cover = coverSpan(span);
      expectEndToEnd(cover, span);
      expect(cover.length).toBeLessThanOrEqual(5);
      for (const { startsAt, endsAt, minutes } of cover) {
        expect([startsAt % (minutes * 60_000), endsAt % (minutes * 60_000)]).toEqual([0, 0]);
      }
    }),
  );
});

test.each([
  ["Australia/Lord_Howe", "2027-04-05T00:00:00Z"],
  ["Australia/Lord_Howe", "2027-10-04T00:00:00Z"],
  ["America/Santiago", "2027-09-06T12:00:00Z"],
  ["Pacific/Chatham", "2027-04-05T00:00:00Z"],
])("buckets in %s neither overlap nor leave a gap as the clocks change before %s", (timeZone, time) => {
  const span = latestSpan(4, "day", timeZone, Date.parse(time));
  expect(span.endsAt - span.startsAt).not.toBe(4 * 86_400_000);
  expect(bucketsOver(span, "day", timeZone)).toHaveLength(4);
  expectEndToEnd(bucketsOver(span, "day", timeZone), span);
  expectEndToEnd(bucketsOver(span, "hour", timeZone), span);
});

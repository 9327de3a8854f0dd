import { expect, test } from "vitest";
import { addCharge, chargingInstant, NO_TOTALS, openWindows, windowAt } from "@/lib/domain/totals";
import { calendarSpan } from "@/lib/domain/windows";

const at = Date.parse;

test.each([
  ["day", "Asia/Tokyo", "2027-03-10T14:59:59Z", "2027-03-09T15:00Z", "2027-03-10T15:00Z"],
  ["day", "Europe/Amsterdam", "2027-03-28T12:00Z", "2027-03-27T23:00Z", "2027-03-28T22:00Z"],
  ["day", "Europe/Amsterdam", "2027-10-31T12:00Z", "2027-10-30T22:00Z", "2027-10-31T23:00Z"],
  // Clocks in Santiago jump over midnight, so this day starts at one o'clock.
  ["day", "America/Santiago", "2024-09-08T12:00Z", "2024-09-08T04:00Z", "2024-09-09T03:00Z"],
  ["hour", "Asia/Kathmandu", "2027-03-10T12:00Z", "2027-03-10T11:15Z", "2027-03-10T12:15Z"],
  ["hour", "Europe/Amsterdam", "2027-10-31T01:30Z", "2027-10-31T01:00Z", "2027-10-31T02:00Z"],
  ["week", "UTC", "2027-01-03T23:59:59Z", "2026-12-28T00:00Z", "2027-01-04T00:00Z"],
  ["month", "America/New_York", "2028-03-01T04:59Z", "2028-02-01T05:00Z", "2028-03-01T05:00Z"],
])("the %s in %s around %s", (period, zone, instant, start, end) => {
  expect(calendarSpan(period, zone, at(instant))).toEqual({ startsAt: at(start), endsAt: at(end) });
});

function charged(instant) {
  const chargedAt = at(instant);
  return addCharge(openWindows(NO_TOTALS, "UTC", chargedAt), { used: 5n, held: 0n, runId: null, chargedAt });
}

test("after a change of zone, the open window runs out and the next one starts where it ended", () => {
  const totals = charged("2027-03-10T12:00Z");
  expect(windowAt(totals, "day", "Asia/Tokyo", at("2027-03-10T16:00Z")).used).toBe(5n);
  expect(windowAt(totals, "day", "Asia/Tokyo", at("2027-03-11T00:00Z"))).toMatchObject({
    used: 0n,
    startsAt: at("2027-03-11T00:00Z"),
    endsAt: at("2027-03-11T15:00Z"),
  });
});

test("a clock that is behind charges the window that is open", () => {
  expect(chargingInstant([charged("2027-03-11T00:00:01Z")], at("2027-03-10T23:59:59Z"))).toBe(
    at("2027-03-11T00:00Z"),
  );
});

import { describe, expect, test } from "vitest";
import { diffMandates } from "@/components/mandate/describe-mandate";
import { NO_RULES, toDraft, toEdit, toInput } from "@/components/mandate/mandate-draft";
import { boundsOfDays } from "@/lib/client/calendar-days";
import { ApiError } from "@/lib/client/call";
import { errorOfField } from "@/lib/client/form-errors";
import { formatRelative } from "@/lib/client/format-time";
import { revealHidden } from "@/lib/domain/reveal-hidden";

describe("the mandate form", () => {
  const mandate = {
    ...NO_RULES,
    dailyLimit: "0.00",
    allowedCounterparties: ["acme, inc.", "- dash", "o'reilly", "'quoted'"],
    approvalTimeoutSeconds: 90,
    expiresAt: "2030-01-01T00:00:30.500Z",
  };
  const draft = toDraft(mandate, "Asia/Tokyo");

  test("sends only what was changed, so an expiry keeps its seconds", () => {
    expect(toEdit(draft, { ...draft, dailyLimit: " ", totalLimit: "0" }, "Asia/Tokyo")).toEqual({
      dailyLimit: null,
      totalLimit: "0",
    });
  });

  test("reads back the names that it wrote", () => {
    expect(toInput(draft, "UTC").allowedCounterparties).toEqual(mandate.allowedCounterparties);
  });

  test("tells a list that allows nobody from no list", () => {
    const allowed = (restricted: boolean) =>
      toInput({ ...draft, allowedCounterparties: { restricted, text: "" } }, "UTC").allowedCounterparties;
    expect([allowed(true), allowed(false)]).toEqual([[], null]);
  });

  test.each(["soon", "-1", "1,000"])("leaves the duration %s for the server to refuse", (count) => {
    expect(
      toInput({ ...draft, holdTimeoutSeconds: { count, unit: "hours" } }, "UTC").holdTimeoutSeconds,
    ).toBe(count);
  });

  test("describes a list's change by the names that came and went", () => {
    const listing = (...names: string[]) => ({ ...NO_RULES, blockedCounterparties: names });
    expect(diffMandates(listing("a", "b"), listing("b", "c")).map(({ after }) => after)).toEqual([
      "added c",
      "removed a",
    ]);
  });
});

test("hidden characters are spelt out, and ordinary text in any script is left alone", () => {
  expect(revealHidden("a\u202Eb\u2066c\u001b")).toBe("a[U+202E]b[U+2066]c[U+001B]");
  const ordinary = "שלום می\u200cخواهم 👩\u200d💻 ❤️ café\r\n\tnext";
  expect(revealHidden(ordinary)).toBe(ordinary);
});

test("a range of days includes both ends, in either order, across a change of clocks", () => {
  const bounds = { since: "2027-03-26T23:00:00Z", until: "2027-03-28T22:00:00Z" };
  expect(boundsOfDays("2027-03-27", "2027-03-28", "Europe/Amsterdam")).toEqual(bounds);
  expect(boundsOfDays("2027-03-28", "2027-03-27", "Europe/Amsterdam")).toEqual(bounds);
});

test("an error goes beside its own field only", () => {
  const error = new ApiError(400, "invalid_request", "mandate.names.2 must not be empty.", "mandate.names.2");
  expect(errorOfField(error, "mandate.names")).toBe("Item 3 must not be empty.");
  expect(errorOfField(error, "mandate.name")).toBeUndefined();
});

test.each([
  [3_000, "just now"],
  [40_000, "in under a minute"],
  [-59.9 * 60_000, "1 h ago"],
  [24 * 3_600_000, "in 24 h"],
  [-72 * 3_600_000, "3 days ago"],
])("%d ms from now reads as %s", (offsetMs, text) => {
  expect(formatRelative(offsetMs, 0)).toBe(text);
});

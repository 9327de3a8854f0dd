import fc from "fast-check";
import { expect, test } from "vitest";
import { formatAmount, formatDollars, MAX_AMOUNT } from "@/lib/domain/money";
import { splitNames } from "@/lib/domain/names";
import { parseAmount } from "@/lib/domain/parse-amount";

const read = (input) => {
  const parsed = parseAmount(input);
  return parsed.ok ? formatAmount(parsed.nanos) : parsed.problem;
};

test.each([
  [0.1, "0.10"],
  [1e-7, "0.0000001"],
  [0.1 + 0.2, "0.30"],
  ["$1,250.00", "1250.00"],
  ["1 250,50", "1250.50"],
  ["1\u202f250,50\u00a0$", "1250.50"],
  ["1.250,50", "1250.50"],
  ["1'250.50", "1250.50"],
  ["1,25,000.00", "125000.00"],
  ["1,250,000", "1250000.00"],
  ["12,50", "12.50"],
  ["0,250", "0.25"],
  ["1.250", "1.25"],
  ["5 USD", "5.00"],
  ["usd 5", "5.00"],
  ["US$ 5", "5.00"],
  [" .5 ", "0.50"],
  ["+5.", "5.00"],
  ["１２.５", "12.50"],
  ["2.5E-3", "0.0025"],
  ["0.0000000014", "0.000000001"],
  ["0.0000000015", "0.000000002"],
  ["0.00000000000001", "0.000000001"],
  ["0", "0.00"],
])("reads %j as %s", (input, expected) => {
  expect(read(input)).toBe(expected);
});

test.each([
  ["1,250", "could be 1250 or 1.25"],
  ["€5", "US dollars"],
  ["5 EUR", "US dollars"],
  ["CA$5", "US dollars"],
  [-5, "negative"],
  ["-$5", "negative"],
  ["$-5", "negative"],
  ["(5.00)", "negative"],
  ["", "empty"],
  ["NaN", "not an amount"],
  [Infinity, "not an amount"],
  ["0x10", "not an amount"],
  ["10²", "not an amount"],
  ["1.2.3", "not an amount"],
  ["1,2,3", "not an amount"],
  ["5 5", "not an amount"],
  ["$", "not an amount"],
  ["1".repeat(30), "at most $1,000,000,000.00"],
  ["1e999", "at most"],
])("refuses %j", (input, cause) => {
  expect(read(input)).toContain(cause);
});

test("reads back whatever it prints", () => {
  fc.assert(
    fc.property(fc.bigInt(0n, MAX_AMOUNT), (nanos) => {
      expect(parseAmount(formatAmount(nanos))).toEqual({ ok: true, nanos });
      expect(parseAmount(formatDollars(nanos))).toEqual({ ok: true, nanos });
    }),
    { seed: 1 },
  );
});

test.each([
  ["OpenAI, Stripe", ["openai", "stripe"]],
  ["OpenAI\r\nStripe\r\n\r\n", ["openai", "stripe"]],
  ["- OpenAI\n- openai;Stripe\tAWS", ["openai", "stripe", "aws"]],
  ['"Acme, Inc.", Agent: Helper', ["acme, inc.", "agent:helper"]],
  ["Cafe\u0301", ["café"]],
])("splits the list %j", (text, names) => {
  expect(splitNames(text)).toEqual(names);
});

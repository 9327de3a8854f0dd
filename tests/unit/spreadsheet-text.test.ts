import { expect, test } from "vitest";
import { asSpreadsheetText } from "@/lib/domain/spreadsheet-text";

test.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["-1", "'-1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["＝1+1", "'＝1+1"],
  ["  =1+1", "'  =1+1"],
  ["\t=1+1", "'\t'=1+1"],
  ["a;=1+1", "a;'=1+1"],
  ['a;"=1+1"', `a;'"=1+1"`],
  ["a\r\n=1+1", "a\r\n'=1+1"],
  ["007", "'007"],
  ["1E5", "'1E5"],
  ["12345678901234567", "'12345678901234567"],
  ["pay \u202Eevil", "pay [U+202E]evil"],
])("%j is written as %j", (text, written) => {
  expect(asSpreadsheetText(text)).toBe(written);
});

test.each(["Café; tea", "a = b - c", "ops@example.com", "42", "one\ntwo"])("%j stays as it is", (text) => {
  expect(asSpreadsheetText(text)).toBe(text);
});

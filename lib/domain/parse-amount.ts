import BigNumber from "bignumber.js";
import { DECIMAL_PLACES, formatDollars, MAX_AMOUNT, type Nanos, toNanos } from "./money";

export type ParsedAmount = { ok: true; nanos: Nanos } | { ok: false; problem: string };

const MAX_LENGTH = 64;
const DOLLAR_MARK = /^(?:us\s?\$|usd\s?\$?|\$)\s*|\s*(?:us\s?\$|usd|\$|(?:us )?dollars?)$/gi;
const OTHER_CURRENCY = /\p{Sc}|^[a-z]{2,5}\.?\s*[\d.]|\d\s*[a-z]{2,7}\.?$/iu;
const PLAIN = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?$/i;
/** What programs send, which needs no folding and no rounding. */
const EXACT = /^(\d{1,10})(?:\.(\d{1,9}))?$/;
const AMBIGUOUS_COMMA = /^[1-9]\d{0,2},\d{3}$/;

/** Each pattern captures the whole part, with its grouping marks, and the fraction. */
const SPELLINGS = [
  /^(\d*),(\d+)$/, // 12,50
  /^([1-9]\d{0,2}(?:,\d{3})+)(?:\.(\d*))?$/, // 1,250.00
  /^([1-9]\d?(?:,\d{2})+,\d{3})(?:\.(\d*))?$/, // 1,25,000.00
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$/, // 1.250,50
  /^([1-9]\d{0,2}(?:[ '’]\d{3})+)(?:[.,](\d*))?$/, // 1 250,50 and 1'250.50
];

const refuse = (problem: string): ParsedAmount => ({ ok: false, problem });

/** The one reader of amounts, for the API, the forms and the command line. */
export function parseAmount(input: string | number, max: Nanos = MAX_AMOUNT): ParsedAmount {
  const [, whole, fraction = ""] = EXACT.exec(String(input)) ?? [];
  const exact = whole && BigInt(whole + fraction.padEnd(DECIMAL_PLACES, "0"));
  if (typeof exact === "bigint" && exact <= max) return { ok: true, nanos: exact };

  // NFKC would turn "10²" into "102", so only full-width forms and spaces are folded.
  const typed = String(input)
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .trim();
  if (typed === "") return refuse("is empty; give an amount such as 12.50");
  if (typed.length > MAX_LENGTH) return refuse("is too long to be an amount");

  const text = typed.replace(/^\+/, "").replace(DOLLAR_MARK, "");
  if (/^[-−–(].*\d/.test(text)) return refuse("must not be negative");
  if (AMBIGUOUS_COMMA.test(text)) {
    const [thousands, decimal] = [text.replace(",", ""), new BigNumber(text.replace(",", ".")).toFixed()];
    return refuse(`"${typed}" could be ${thousands} or ${decimal}; write the one you mean`);
  }

  const decimal = toPlainDecimal(text);
  if (decimal === null) {
    return OTHER_CURRENCY.test(text)
      ? refuse(`must be in US dollars, and "${typed}" is not`)
      : refuse(`"${typed}" is not an amount; write one such as 12.50`);
  }

  const dollars = new BigNumber(decimal);
  if (dollars.shiftedBy(DECIMAL_PLACES).isGreaterThan(max.toString())) {
    return refuse(`must be at most ${formatDollars(max)}`);
  }
  return { ok: true, nanos: toNanos(dollars) };
}

function toPlainDecimal(text: string): string | null {
  if (PLAIN.test(text)) return text;
  for (const spelling of SPELLINGS) {
    const [matched, whole = "", fraction] = spelling.exec(text) ?? [];
    if (matched) return `0${whole.replace(/\D/g, "")}.${fraction || "0"}`;
  }
  return null;
}

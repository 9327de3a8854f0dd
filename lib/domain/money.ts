import BigNumber from "bignumber.js";

/** US dollars in billionths. Money is never a float. */
export type Nanos = bigint;

export const DECIMAL_PLACES = 9;
export const NANOS_PER_DOLLAR = 1_000_000_000n;
export const MAX_PAYMENT: Nanos = 10_000_000n * NANOS_PER_DOLLAR;
/** Bounds one limit or top-up so that it fits a 64-bit column. Totals have no bound. */
export const MAX_AMOUNT: Nanos = 1_000_000_000n * NANOS_PER_DOLLAR;

/** Rounds to nine places. A positive amount never becomes zero, or tiny payments would be free. */
export function toNanos(dollars: BigNumber.Value): Nanos {
  const exact = new BigNumber(dollars);
  const nanos = BigInt(exact.shiftedBy(DECIMAL_PLACES).integerValue(BigNumber.ROUND_HALF_UP).toFixed());
  return nanos === 0n && exact.isGreaterThan(0) ? 1n : nanos;
}

/** The API's spelling: a plain decimal with at least two places, such as "0.30" or "0.004". */
export function formatAmount(nanos: Nanos): string {
  const digits = (nanos < 0n ? -nanos : nanos).toString().padStart(DECIMAL_PLACES + 1, "0");
  const fraction = digits.slice(-DECIMAL_PLACES).replace(/0{1,7}$/, "");
  return `${nanos < 0n ? "-" : ""}${digits.slice(0, -DECIMAL_PLACES)}.${fraction}`;
}

export function formatOptionalAmount(nanos: Nanos | null): string | null {
  return nanos === null ? null : formatAmount(nanos);
}

/** The spelling for people, such as "$1,250.00". Fractions of a cent stay visible. */
export function formatDollars(nanos: Nanos): string {
  const grouped = formatAmount(nanos < 0n ? -nanos : nanos).replace(/\B(?=(\d{3})+\.)/g, ",");
  return `${nanos < 0n ? "-" : ""}$${grouped}`;
}

export function least(a: Nanos, b: Nanos): Nanos {
  return a < b ? a : b;
}

export function atLeastZero(nanos: Nanos): Nanos {
  return nanos < 0n ? 0n : nanos;
}

import { formatDollars, toNanos } from "@/lib/domain/money";

/** An amount from the API, spelt for people: "$1,250.00", "$0.0032". */
export function dollars(amount: string): string {
  return formatDollars(toNanos(amount));
}

export function isZero(amount: string): boolean {
  return toNanos(amount) === 0n;
}

/** How much of the whole a part is, for drawing. Anything at all fills a whole of zero. */
export function shareOf(part: string, whole: string): number {
  return isZero(whole) ? Number(!isZero(part)) : Number(part) / Number(whole);
}

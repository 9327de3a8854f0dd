// Messages here continue a sentence that starts with the field's name.
import { z } from "zod";
import { ACTOR_KINDS } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import { MAX_AMOUNT, MAX_PAYMENT, type Nanos } from "@/lib/domain/money";
import { normalizeHandle, normalizeName } from "@/lib/domain/names";
import { parseAmount } from "@/lib/domain/parse-amount";
import { findTimeZone } from "@/lib/domain/windows";

// zod probes for eval as schemas are made, which the pages' content security policy reports as a violation.
if (typeof window !== "undefined") z.config({ jitless: true });

export const MAX_PAGE_SIZE = 200;
const DEFAULT_PAGE_SIZE = 50;
const MAX_HANDLE_LENGTH = 64;
const MAX_NAME_LENGTH = 200;

const HANDLE = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]*$/u;
// Control, zero-width and direction marks let one name pass for another. Joiners are left for scripts that need them.
const INVISIBLE = /(?![\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

export function refuse(context: z.RefinementCtx, message: string): never {
  context.addIssue({ code: "custom", message });
  return z.NEVER;
}

function amountUpTo(max: Nanos) {
  return z
    .union([z.string(), z.number()], {
      error: ({ input }) =>
        input === undefined ? "is required" : "must be an amount, as a number or a string",
    })
    .transform((input, context) => {
      const parsed = parseAmount(input, max);
      return parsed.ok ? parsed.nanos : refuse(context, parsed.problem);
    })
    .describe('US dollars, as a number or a string such as "12.50".');
}

export const amountIn = amountUpTo(MAX_AMOUNT);
export const paymentAmountIn = amountUpTo(MAX_PAYMENT);
export const positiveAmountIn = amountIn.refine((nanos) => nanos > 0n, "must be more than zero");

export const amountOut = z
  .string()
  .regex(/^-?\d+\.\d{2,9}$/)
  .describe("US dollars, as a decimal string with at least two places.");

export const timeOut = z.iso.datetime();

/** An instant with its offset, or a date, which means that day's start in UTC. */
export const timeIn = z
  .string()
  .trim()
  .transform((text) => text.replace(/^(\S{10}) /, "$1T").replace(/(T\d\d:\d\d)(?=[Z+-])/, "$1:00"))
  .pipe(
    z.union([z.iso.datetime({ offset: true }), z.iso.date()], {
      error: "must be an ISO 8601 time with its offset, such as 2027-01-31T17:00:00Z",
    }),
  )
  .transform((text) => new Date(text))
  .refine(
    (time) => time.getTime() >= 0 && time.getUTCFullYear() < 10_000,
    "must be between the years 1970 and 9999",
  )
  .describe("An ISO 8601 time.");

/** A date stays text until the time zone that it belongs to is known. */
export const boundIn = z.union(
  [
    z
      .string()
      .trim()
      .pipe(z.iso.date())
      .refine((date) => date >= "1970", "must be between the years 1970 and 9999"),
    timeIn,
  ],
  {
    error: "must be a date such as 2027-01-31, or an ISO 8601 time with its offset",
  },
);

export const timeZoneIn = z
  .string()
  .trim()
  .transform(
    (name, context) =>
      findTimeZone(name) ?? refuse(context, "must be an IANA time zone, such as Europe/Paris"),
  );

/** Counts characters as people do, so an emoji is one. */
export function textIn(maxLength: number) {
  return z
    .string()
    .refine(
      (text) => text.length <= maxLength || [...text].length <= maxLength,
      `must be at most ${maxLength.toLocaleString("en-US")} characters`,
    )
    .meta({ maxLength });
}

export const nameIn = z
  .string()
  .trim()
  .min(1)
  .max(MAX_NAME_LENGTH)
  .refine((name) => !INVISIBLE.test(name), "must not hold control or invisible characters");

export const counterpartyIn = nameIn.transform(normalizeName);
export const runIdIn = nameIn.transform((name) => name.normalize("NFC"));

export const handleIn = z
  .string()
  .transform(normalizeHandle)
  .pipe(
    z
      .string()
      .min(1)
      .max(MAX_HANDLE_LENGTH)
      .regex(
        HANDLE,
        "must start with a letter or digit, and hold only letters, digits, dots, hyphens and underscores",
      ),
  );

/** The body reader has already bounded its depth and made its text storable. */
export const jsonObject = z.record(z.string(), z.unknown()) as z.ZodType<JsonObject, JsonObject>;

export const actorSchema = z
  .object({ kind: z.enum(ACTOR_KINDS), id: z.string(), name: z.string() })
  .meta({ id: "Actor" });

export function numberInQuery(min: number, max: number) {
  return z.coerce.number<string | number>({ error: "must be a number" }).min(min).max(max);
}

export const pageQuery = z.strictObject({
  limit: numberInQuery(1, MAX_PAGE_SIZE).int().default(DEFAULT_PAGE_SIZE),
  cursor: z
    .string()
    .regex(/^[a-z]+_[0-9a-f]{32}$/, "must be the nextCursor of an earlier page")
    .optional(),
});
export type PageQuery = z.output<typeof pageQuery>;

export interface Page<Item> {
  data: Item[];
  nextCursor: string | null;
}

export function pageOf<Item extends z.ZodType>(item: Item) {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable() });
}

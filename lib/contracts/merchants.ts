import { z } from "zod";
import { normalizeMerchantHandle } from "@/lib/domain/names";
import { decisionSchema } from "./decisions";
import {
  actorSchema,
  amountOut,
  handleIn,
  pageOf,
  pageQuery,
  positiveAmountIn,
  textIn,
  timeOut,
} from "./fields";
import { operation } from "./operation";

const MAX_URL_LENGTH = 8000;
const MAX_NOTE_LENGTH = 500;
const MAX_GRACE_SECONDS = 7 * 24 * 60 * 60;

export const merchantHandleIn = z.string().transform(normalizeMerchantHandle).pipe(handleIn);

export const httpUrlIn = z
  .string()
  .trim()
  .max(MAX_URL_LENGTH)
  .refine(
    (text) => /^https?:\/\//i.test(text) && URL.canParse(text),
    "must be an http:// or https:// address",
  )
  .transform((text) => new URL(text));

const sellingUrlIn = httpUrlIn
  .transform(({ origin }) => origin)
  .nullable()
  .describe("Where it sells from. A site at another origin then cannot pass itself off as this merchant.");

export const merchantSchema = z
  .object({
    handle: z.string(),
    url: z.string().nullable(),
    builtIn: z.boolean().describe("Part of Outlay itself. It has no key."),
    earnings: amountOut.describe("What it has earned, less refunds and payouts."),
    prepaid: amountOut.describe("What agents have paid it ahead and not used yet."),
    keyHint: z.string().nullable().describe("The last characters of its newest key."),
    createdAt: timeOut,
  })
  .meta({ id: "Merchant" });
export type MerchantView = z.infer<typeof merchantSchema>;

export const prepaidBalanceSchema = z
  .object({ merchant: z.string(), agent: z.string(), balance: amountOut })
  .meta({ id: "PrepaidBalance" });
export type PrepaidBalanceView = z.infer<typeof prepaidBalanceSchema>;

export const payoutSchema = z
  .object({
    id: z.string(),
    amount: amountOut,
    note: z.string().nullable(),
    by: actorSchema,
    createdAt: timeOut,
  })
  .meta({ id: "Payout" });
export type PayoutView = z.infer<typeof payoutSchema>;

const tag = "Merchants";

export const createMerchant = operation({
  method: "POST",
  path: "/api/v1/merchants",
  tag,
  summary: "Create a merchant",
  description: "The key is shown once.",
  who: ["admin"],
  body: z.strictObject({ handle: merchantHandleIn, url: sellingUrlIn.optional() }),
  status: 201,
  response: merchantSchema.extend({ key: z.string() }),
});

export const listMerchants = operation({
  method: "GET",
  path: "/api/v1/merchants",
  tag,
  summary: "List merchants",
  who: ["viewer"],
  query: pageQuery.extend({ search: textIn(200).optional().describe("Part of a handle.") }),
  response: pageOf(merchantSchema),
});

export const getMerchant = operation({
  method: "GET",
  path: "/api/v1/merchants/{handle}",
  tag,
  summary: "Get a merchant",
  who: ["viewer"],
  response: merchantSchema,
});

export const getOwnMerchant = operation({
  method: "GET",
  path: "/api/v1/merchant",
  tag,
  summary: "Get the merchant whose key this is",
  who: ["merchant"],
  response: merchantSchema,
});

export const editMerchant = operation({
  method: "PATCH",
  path: "/api/v1/merchants/{handle}",
  tag,
  summary: "Change where a merchant sells from",
  who: ["admin"],
  body: z.strictObject({ url: sellingUrlIn }),
  response: merchantSchema,
});

export const rotateMerchantKey = operation({
  method: "POST",
  path: "/api/v1/merchants/{handle}/rotate-key",
  tag,
  summary: "Replace a merchant's key",
  who: ["admin"],
  body: z.strictObject({ graceSeconds: z.int().min(0).max(MAX_GRACE_SECONDS).default(0) }),
  response: z.object({ key: z.string() }),
});

export const recordPayout = operation({
  method: "POST",
  path: "/api/v1/merchants/{handle}/payouts",
  tag,
  summary: "Record that earnings were paid out",
  description: "It records a payment made outside Outlay, and sends no money itself.",
  who: ["admin"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({
    amount: positiveAmountIn,
    note: textIn(MAX_NOTE_LENGTH)
      .nullish()
      .transform((text) => text?.trim() || null),
  }),
  response: merchantSchema,
});

export const listPayouts = operation({
  method: "GET",
  path: "/api/v1/merchants/{handle}/payouts",
  tag,
  summary: "List a merchant's payouts",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(payoutSchema),
});

export const refundPrepaidBalance = operation({
  method: "POST",
  path: "/api/v1/merchants/{handle}/refunds",
  tag,
  summary: "Refund an agent's unused prepaid balance",
  description: "With no amount, it refunds all of it. To refund one payment or draw, refund its decision.",
  who: ["admin"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({ agent: handleIn, amount: positiveAmountIn.optional() }),
  response: prepaidBalanceSchema.extend({ refunded: decisionSchema.shape.refundedAmount }),
});

export const listPrepaidBalances = operation({
  method: "GET",
  path: "/api/v1/prepaid-balances",
  tag,
  summary: "List the prepaid balances that hold money",
  description: "An agent or a merchant sees only its own.",
  who: ["viewer", "agent", "merchant"],
  query: pageQuery.extend({ merchant: merchantHandleIn.optional(), agent: handleIn.optional() }),
  response: pageOf(prepaidBalanceSchema),
});

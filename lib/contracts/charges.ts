import { z } from "zod";
import { decisionSchema } from "./decisions";
import { amountOut, counterpartyIn, paymentAmountIn, textIn, timeOut } from "./fields";
import { httpUrlIn, merchantHandleIn } from "./merchants";
import { operation } from "./operation";
import { MAX_PURPOSE_LENGTH } from "./payments";

const MAX_TOKEN_LENGTH = 4000;

const priceIn = paymentAmountIn.refine((nanos) => nanos > 0n, "must be more than zero");
export const tokenIn = z.string().trim().min(1).max(MAX_TOKEN_LENGTH);

const chargeSchema = z
  .object({
    id: z.string().describe("Also the id of the draw in the agent's ledger."),
    agent: z.string(),
    amount: amountOut,
    prepaidRemaining: amountOut,
  })
  .meta({ id: "Charge" });
export type ChargeView = z.infer<typeof chargeSchema>;

const paymentRequestSchema = z
  .object({ id: z.string(), amount: amountOut, to: z.string(), expiresAt: timeOut })
  .meta({ id: "PaymentRequest" });
export type PaymentRequestView = z.infer<typeof paymentRequestSchema>;

const charging = { method: "POST", tag: "Charges" } as const;

export const createToken = operation({
  ...charging,
  path: "/api/v1/tokens",
  summary: "Get a short-lived token for one merchant",
  description: "It names the agent to that merchant, and lets it draw on what the agent has prepaid.",
  who: ["agent"],
  headers: ["Outlay-Run-Id"],
  body: z.strictObject({
    merchant: merchantHandleIn,
    maxPrice: paymentAmountIn.nullish().describe("The most that one charge may take."),
    url: httpUrlIn.nullish().describe("Where the token is going. Refused if the merchant sells elsewhere."),
  }),
  response: z.object({ token: z.string(), expiresAt: timeOut, expiresInSeconds: z.int() }),
});

export const introspectToken = operation({
  ...charging,
  path: "/api/v1/tokens/introspect",
  summary: "Learn which agent a token names",
  description: "A token for another merchant is not active.",
  who: ["merchant"],
  body: z.strictObject({ token: tokenIn }),
  response: z.object({ active: z.boolean(), agent: z.string().nullable() }),
});

export const createCharge = operation({
  ...charging,
  path: "/api/v1/charges",
  summary: "Draw a price from an agent's prepaid balance",
  description: "Where the balance cannot cover it, the answer is 402 with a payment request for the agent.",
  who: ["merchant"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({
    token: tokenIn,
    price: priceIn,
    minimumPayment: paymentAmountIn.nullish().describe("The least that a payment request asks for."),
    purpose: textIn(MAX_PURPOSE_LENGTH).nullish().describe("Shown in the agent's ledger."),
  }),
  response: chargeSchema,
  refusal: z.object({ paymentRequest: paymentRequestSchema }),
});

export const voidCharge = operation({
  ...charging,
  path: "/api/v1/charges/{id}/void",
  summary: "Give a charge back to the prepaid balance",
  description: "Voiding it again changes nothing.",
  who: ["merchant"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({}),
  response: chargeSchema,
});

export const payPaymentRequest = operation({
  ...charging,
  path: "/api/v1/payment-requests/{id}/pay",
  summary: "Pay a merchant's payment request",
  description: "It pays at most once: a repeat gives the same decision as it stands now.",
  who: ["agent"],
  headers: ["Idempotency-Key", "Outlay-Run-Id"],
  body: z.strictObject({
    amount: paymentAmountIn.nullish().describe("Refuse it unless it asks for this amount."),
    to: counterpartyIn.nullish().describe("Refuse it unless it pays this counterparty."),
  }),
  response: decisionSchema,
  refusal: decisionSchema,
});

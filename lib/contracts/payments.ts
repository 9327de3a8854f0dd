import { z } from "zod";
import { decisionSchema } from "./decisions";
import { counterpartyIn, handleIn, jsonObject, paymentAmountIn, runIdIn, textIn } from "./fields";
import { operation } from "./operation";

export const MAX_PURPOSE_LENGTH = 2000;

export const paymentIn = z
  .strictObject({
    amount: paymentAmountIn,
    to: counterpartyIn.describe("A vendor's name, or agent:HANDLE or merchant:HANDLE."),
    purpose: textIn(MAX_PURPOSE_LENGTH).refine((text) => text.trim() !== "", "must not be empty"),
    runId: runIdIn.nullish(),
    hold: z.boolean().nullish().describe("Set the amount aside, to settle at the real cost later."),
    metadata: jsonObject.nullish(),
  })
  .meta({ id: "Payment" });

const paying = { method: "POST", tag: "Payments", who: ["agent"] } as const;

export const pay = operation({
  ...paying,
  path: "/api/v1/pay",
  summary: "Ask to spend",
  description: "Only an approved payment answers 200. A queued or rejected one answers 402.",
  headers: ["Idempotency-Key", "Outlay-Run-Id"],
  body: paymentIn,
  response: decisionSchema,
  refusal: decisionSchema,
});

export const previewPayment = operation({
  ...paying,
  path: "/api/v1/pay/preview",
  summary: "See what a payment would get, and store nothing",
  headers: ["Outlay-Run-Id"],
  body: paymentIn,
  response: decisionSchema
    .pick({ reasons: true, details: true, warnings: true, remaining: true })
    .extend({ wouldBe: decisionSchema.shape.status }),
});

export const payFlat = operation({
  ...paying,
  path: "/v1/pay",
  summary: "Ask to spend, in the flat form",
  description: "For payment tools that are written as a single HTTP call.",
  headers: ["Idempotency-Key", "Outlay-Run-Id"],
  body: z.strictObject({
    from: handleIn.nullish().describe("Must be the key's own agent."),
    to: counterpartyIn,
    amount: paymentAmountIn,
    memo: textIn(MAX_PURPOSE_LENGTH).nullish(),
  }),
  response: z.object({
    txn_id: z.string(),
    balance_remaining: z
      .number()
      .describe("The balance, else the room left, else the largest payment allowed."),
  }),
  refusal: decisionSchema,
});

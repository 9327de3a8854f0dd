import { z } from "zod";
import { ORIGINS, REASONS, STATES, STATUSES, WARNINGS } from "@/lib/domain/decision";
import { detailSchema } from "./detail";
import {
  actorSchema,
  amountOut,
  counterpartyIn,
  handleIn,
  jsonObject,
  numberInQuery,
  pageOf,
  pageQuery,
  paymentAmountIn,
  positiveAmountIn,
  runIdIn,
  textIn,
  timeIn,
  timeOut,
} from "./fields";
import { ledgerEntrySchema } from "./ledger";
import { operation } from "./operation";

const MAX_WAIT_SECONDS = 60;
const MAX_NOTE_LENGTH = 2000;

const reviewSchema = z.object({
  verdict: z.enum(["approved", "rejected"]),
  by: actorSchema,
  note: z.string().nullable(),
  at: timeOut,
});

export const decisionSchema = z
  .object({
    id: z.string(),
    status: z.enum(STATUSES),
    state: z.enum(STATES).describe("Where the money is."),
    reasons: z.array(z.enum(REASONS)),
    details: z.array(detailSchema),
    warnings: z.array(z.enum(WARNINGS)),
    agent: z.string(),
    amount: amountOut.describe("What was asked for. It never changes."),
    settledAmount: amountOut.nullable().describe("The real cost, once it is settled."),
    refundedAmount: amountOut,
    to: z.string(),
    purpose: z.string(),
    runId: z.string().nullable(),
    hold: z.boolean(),
    origin: z.enum(ORIGINS).describe("A draw spends what a prepayment has already counted."),
    metadata: jsonObject.nullable(),
    context: jsonObject.nullable().describe("What Outlay itself knows of the payment, such as the model."),
    queuedFor: z.array(detailSchema).describe("Why it went to review, if it did."),
    approvalsNeeded: z.int(),
    reviews: z.array(reviewSchema),
    mandateVersion: z.int().nullable(),
    remaining: amountOut.nullable().describe("The room left when this decision last changed."),
    balance: amountOut.nullable().describe("The balance when this decision last changed."),
    expiresAt: timeOut.nullable().describe("When an unanswered review or an unreported hold times out."),
    claimedAt: timeOut.nullable(),
    reviewUrl: z.string().nullable().describe("Its page in the control room, if it went to review."),
    createdAt: timeOut,
    updatedAt: timeOut,
  })
  .meta({ id: "Decision" });
export type DecisionView = z.infer<typeof decisionSchema>;

export const decisionFilter = z.strictObject({
  status: z.enum(STATUSES).optional(),
  state: z.enum(STATES).optional(),
  agent: handleIn.optional(),
  to: counterpartyIn.optional(),
  runId: runIdIn.optional(),
  search: textIn(200).optional().describe("Text in the purpose, counterparty, agent or run, or a whole id."),
  since: timeIn.optional(),
  until: timeIn.optional().describe("Up to, and not including, this time."),
});
export type DecisionFilter = z.output<typeof decisionFilter>;

const note = textIn(MAX_NOTE_LENGTH)
  .nullish()
  .transform((text) => text?.trim() || null);

const tag = "Decisions";
const change = { method: "POST", tag, headers: ["Idempotency-Key"], response: decisionSchema } as const;

export const listDecisions = operation({
  method: "GET",
  path: "/api/v1/decisions",
  tag,
  summary: "List decisions",
  description: "An agent sees only its own.",
  who: ["viewer", "agent"],
  query: decisionFilter.extend(pageQuery.shape),
  response: pageOf(decisionSchema),
});

export const getDecision = operation({
  method: "GET",
  path: "/api/v1/decisions/{id}",
  tag,
  summary: "Get a decision",
  description: "`wait` holds a queued decision's answer for that many seconds, or until it is resolved.",
  who: ["viewer", "agent"],
  query: z.strictObject({ wait: numberInQuery(0, MAX_WAIT_SECONDS).default(0) }),
  response: decisionSchema,
});

export const listDecisionEntries = operation({
  method: "GET",
  path: "/api/v1/decisions/{id}/entries",
  tag,
  summary: "List a decision's ledger entries, oldest first",
  who: ["viewer"],
  response: z.object({ data: z.array(ledgerEntrySchema) }),
});

export const approveDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/approve",
  summary: "Approve a queued decision",
  description: "It is checked again first. Where two people must approve, it stays queued after the first.",
  who: ["reviewer"],
  body: z.strictObject({
    note,
    addCounterparty: z.boolean().default(false).describe("Admins only: also add it to the allowed list."),
  }),
});

export const rejectDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/reject",
  summary: "Reject a queued decision",
  who: ["reviewer"],
  body: z.strictObject({ note }),
});

export const claimDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/claim",
  summary: "Claim an approval before resuming work",
  description: "It succeeds once, and only for the amount and counterparty that were approved.",
  who: ["agent"],
  body: z.strictObject({ amount: paymentAmountIn, to: counterpartyIn }),
});

export const settleDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/settle",
  summary: "Settle a hold at its real cost",
  who: ["agent"],
  body: z.strictObject({ amount: paymentAmountIn }),
});

export const releaseDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/release",
  summary: "Release a hold that cost nothing",
  who: ["agent"],
  body: z.strictObject({}),
});

export const cancelDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/cancel",
  summary: "Withdraw a queued decision",
  who: ["agent"],
  body: z.strictObject({}),
});

export const refundDecision = operation({
  ...change,
  path: "/api/v1/decisions/{id}/refund",
  summary: "Refund a settled payment",
  description: "With no amount, it refunds all that is left.",
  who: ["admin"],
  body: z.strictObject({ amount: positiveAmountIn.optional() }),
});

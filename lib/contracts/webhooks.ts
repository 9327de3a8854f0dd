import { z } from "zod";
import { EVENT_TYPES, TEST_EVENT_TYPE } from "./events";
import { pageOf, pageQuery, textIn, timeOut } from "./fields";
import { operation } from "./operation";

const tag = "Webhooks";

const MAX_URL_LENGTH = 2000;
const MAX_DESCRIPTION_LENGTH = 200;
const DAY_SECONDS = 86_400;

export const DELIVERY_STATUSES = ["pending", "delivered", "failed"] as const;

const webhookIn = z.strictObject({
  url: z.string().trim().min(1).max(MAX_URL_LENGTH).describe("An http or https URL."),
  events: z
    .array(z.string().trim().toLowerCase().pipe(z.enum(EVENT_TYPES)))
    .min(1, "must name at least one event, or be null for all")
    .nullish()
    .describe("Null, the default, means every type, those of later releases included."),
  description: textIn(MAX_DESCRIPTION_LENGTH).trim().nullish(),
});

const webhookSchema = z
  .object({
    id: z.string(),
    url: z.string(),
    description: z.string().nullable(),
    events: z.array(z.enum(EVENT_TYPES)),
    allEvents: z.boolean().describe("It also gets the types that later releases add."),
    enabled: z.boolean(),
    disabledReason: z.enum(["admin", "gone"]).nullable().describe("`gone`: the receiver answered 410."),
    previousSecretExpiresAt: timeOut.nullable().describe("Until then, deliveries carry both signatures."),
    createdAt: timeOut,
  })
  .meta({ id: "Webhook" });
export type WebhookView = z.infer<typeof webhookSchema>;

const webhookWithSecret = webhookSchema.extend({ secret: z.string().describe("Shown this once.") });
export type WebhookWithSecret = z.infer<typeof webhookWithSecret>;

const deliverySummary = z
  .object({
    id: z.string(),
    webhookId: z.string(),
    host: z.string().describe("The receiver's host. The rest of its URL may hold a token."),
    eventId: z.string().describe("The `webhook-id` header, the same on every attempt."),
    type: z.enum([...EVENT_TYPES, TEST_EVENT_TYPE]),
    subject: z.string().describe("The decision's id, the agent's account, or for a test the webhook's id."),
    status: z.enum(DELIVERY_STATUSES),
    attemptCount: z.int(),
    nextAttemptAt: timeOut.nullable(),
    createdAt: timeOut,
  })
  .meta({ id: "DeliverySummary" });
export type DeliverySummary = z.infer<typeof deliverySummary>;

const attemptSchema = z.object({
  id: z.string(),
  startedAt: timeOut,
  durationMs: z.int(),
  responseStatus: z.int().nullable(),
  responseBody: z.string().nullable().describe("Its first kilobyte."),
  error: z.string().nullable().describe("Why there was no response."),
});
export type AttemptView = z.infer<typeof attemptSchema>;

const deliverySchema = deliverySummary
  .extend({
    body: z.string().describe("Exactly what is sent and signed."),
    attempts: z.array(attemptSchema).describe("The latest 50, newest first."),
  })
  .meta({ id: "Delivery" });
export type DeliveryView = z.infer<typeof deliverySchema>;

export const createWebhook = operation({
  method: "POST",
  path: "/api/v1/webhooks",
  tag,
  summary: "Add a webhook",
  who: ["admin"],
  body: webhookIn,
  status: 201,
  response: webhookWithSecret,
});

export const listWebhooks = operation({
  method: "GET",
  path: "/api/v1/webhooks",
  tag,
  summary: "List webhooks",
  who: ["admin"],
  query: pageQuery,
  response: pageOf(webhookSchema),
});

export const getWebhook = operation({
  method: "GET",
  path: "/api/v1/webhooks/{id}",
  tag,
  summary: "Get a webhook",
  who: ["admin"],
  response: webhookSchema,
});

export const updateWebhook = operation({
  method: "PATCH",
  path: "/api/v1/webhooks/{id}",
  tag,
  summary: "Change a webhook, or switch it off or on",
  description:
    "An omitted field stays. While it is off, it gets no new events and its pending deliveries wait.",
  who: ["admin"],
  body: webhookIn.extend({ enabled: z.boolean() }).partial(),
  response: webhookSchema,
});

export const deleteWebhook = operation({
  method: "DELETE",
  path: "/api/v1/webhooks/{id}",
  tag,
  summary: "Delete a webhook and its deliveries",
  who: ["admin"],
  response: z.object({ id: z.string(), deleted: z.literal(true) }),
});

export const rotateWebhookSecret = operation({
  method: "POST",
  path: "/api/v1/webhooks/{id}/rotate-secret",
  tag,
  summary: "Give a webhook a new secret",
  who: ["admin"],
  body: z.strictObject({
    graceSeconds: z
      .int()
      .min(0)
      .max(30 * DAY_SECONDS)
      .default(DAY_SECONDS)
      .describe("How long the old secret signs beside the new one."),
  }),
  response: webhookWithSecret,
});

export const testWebhook = operation({
  method: "POST",
  path: "/api/v1/webhooks/{id}/test",
  tag,
  summary: "Send a test event",
  description: "Sends `webhook.test` once, even to a webhook that is off, and answers with how it went.",
  who: ["admin"],
  body: z.strictObject({}),
  response: deliverySchema,
});

export const listDeliveries = operation({
  method: "GET",
  path: "/api/v1/deliveries",
  tag,
  summary: "List deliveries with their attempts",
  who: ["admin"],
  query: pageQuery.extend({ webhookId: z.string().optional(), status: z.enum(DELIVERY_STATUSES).optional() }),
  response: pageOf(deliverySchema),
});

export const getDelivery = operation({
  method: "GET",
  path: "/api/v1/deliveries/{id}",
  tag,
  summary: "Get a delivery with its attempts",
  who: ["admin"],
  response: deliverySchema,
});

export const resendDelivery = operation({
  method: "POST",
  path: "/api/v1/deliveries/{id}/resend",
  tag,
  summary: "Send a delivery again",
  description: "It goes out at once under the same event id, and its retries start over.",
  who: ["admin"],
  body: z.strictObject({}),
  response: deliverySchema,
});

export const listDecisionDeliveries = operation({
  method: "GET",
  path: "/api/v1/decisions/{id}/deliveries",
  tag,
  summary: "List the deliveries of a decision's events",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(deliverySummary),
});

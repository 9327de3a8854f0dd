import { z } from "zod";
import { actorSchema, jsonObject, nameIn, pageOf, pageQuery, timeOut } from "./fields";
import { operation } from "./operation";

const tag = "Installation";

const controlsSchema = z
  .object({
    frozen: z.boolean().describe("Every payment is rejected."),
    reviewAll: z.boolean().describe("Every payment that fits goes to review."),
  })
  .meta({ id: "Controls" });

export const getControls = operation({
  method: "GET",
  path: "/api/v1/controls",
  tag,
  summary: "Get the installation's two switches",
  who: ["viewer"],
  response: controlsSchema,
});

export const setControls = operation({
  method: "PATCH",
  path: "/api/v1/controls",
  tag,
  summary: "Freeze all spending, or send all of it to review",
  description: "A reviewer can turn a switch on. Only an admin can turn one off.",
  who: ["reviewer"],
  body: z.strictObject(controlsSchema.shape).partial(),
  response: controlsSchema,
});

const auditRecordSchema = z
  .object({
    id: z.string(),
    action: z.string().describe("Such as agent.created or mandate.edited."),
    by: actorSchema,
    target: z.string().describe("What it was done to, such as agent:research or a decision's id."),
    detail: jsonObject,
    createdAt: timeOut,
  })
  .meta({ id: "AuditRecord" });
export type AuditRecordView = z.infer<typeof auditRecordSchema>;

export const listAuditRecords = operation({
  method: "GET",
  path: "/api/v1/audit",
  tag,
  summary: "List who changed what",
  who: ["viewer"],
  query: pageQuery.extend({
    action: nameIn.optional().describe("A whole action, or its start, such as `agent.`"),
    target: nameIn.optional(),
    by: nameIn.optional().describe("Part of the actor's name."),
  }),
  response: pageOf(auditRecordSchema),
});

export const LIVE_TOPICS = ["decision", "agent", "controls", "alert"] as const;
export type LiveTopic = (typeof LIVE_TOPICS)[number];

export const streamChanges = operation({
  method: "GET",
  path: "/api/v1/live",
  tag,
  summary: "Hear of changes as they happen",
  description:
    "Server-sent events whose data names what to read again: `decision` (the review queue), `agent`, " +
    "`controls` or `alert`. The stream ends after a minute, so that a reconnect checks access again.",
  who: ["viewer"],
  contentType: "text/event-stream",
  response: z.enum(LIVE_TOPICS),
});

export const getOpenApiDocument = operation({
  method: "GET",
  path: "/api/v1/openapi.json",
  tag,
  summary: "Get this API's OpenAPI 3.1 document",
  who: ["anyone"],
  response: z.record(z.string(), z.unknown()),
});

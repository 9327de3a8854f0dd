import { z } from "zod";
import { CUMULATIVE_LIMITS } from "@/lib/domain/mandate";
import { AGENT_STATUSES } from "@/lib/domain/standing";
import { decisionFilter, decisionSchema } from "./decisions";
import {
  actorSchema,
  amountIn,
  amountOut,
  handleIn,
  pageOf,
  pageQuery,
  positiveAmountIn,
  textIn,
  timeOut,
} from "./fields";
import { mandateIn, mandateSchema } from "./mandates";
import { operation } from "./operation";

const MAX_GRACE_SECONDS = 30 * 24 * 60 * 60;

export const limitUseSchema = z.object({
  rule: z.enum(CUMULATIVE_LIMITS),
  limit: amountOut,
  spent: amountOut,
  held: amountOut,
  remaining: amountOut,
  resetsAt: timeOut.nullable(),
});

export const agentSchema = z
  .object({
    handle: z.string(),
    status: z.enum(AGENT_STATUSES).describe("An agent under a paused parent is paused too."),
    pausedThrough: z.string().nullable().describe("The parent whose pause covers this agent."),
    statusNote: z.string().nullable().describe("Why Outlay itself paused it."),
    team: z.boolean().describe("A team is a parent that has no key and does not spend itself."),
    parent: z.string().nullable(),
    delegated: z.boolean().describe("Its parent created it, with the parent's own key."),
    mandate: mandateSchema.nullable(),
    mandateVersion: z.int().nullable(),
    balance: amountOut.nullable(),
    drawsOn: z
      .string()
      .nullable()
      .describe("The agent whose balance pays: this one, or its nearest parent with one."),
    earnings: amountOut,
    remaining: amountOut.nullable(),
    held: amountOut,
    spent: z
      .object({ hour: amountOut, day: amountOut, week: amountOut, month: amountOut, total: amountOut })
      .describe("Settled spend in the current windows, with its sub-agents' spend included."),
    limits: z
      .array(limitUseSchema)
      .describe("The run limit is shown for the run that the request names, if any."),
    queuedCount: z.int(),
    createdAt: timeOut,
    revokedAt: timeOut.nullable(),
  })
  .meta({ id: "Agent" });
export type AgentView = z.infer<typeof agentSchema>;

const tag = "Agents";
const answersAgent = { method: "POST", tag, response: agentSchema } as const;

export const createAgent = operation({
  method: "POST",
  path: "/api/v1/agents",
  tag,
  summary: "Create an agent",
  description:
    "The key is shown once. An agent whose mandate has `canDelegate` can create its own sub-agents.",
  who: ["admin", "agent"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({
    handle: handleIn,
    mandate: mandateIn.nullish(),
    balance: amountIn.nullish().describe("Leave it out for an agent that runs on its limits alone."),
    parent: handleIn.nullish(),
    team: z.boolean().default(false),
  }),
  status: 201,
  response: agentSchema.extend({ key: z.string().nullable().describe("Null for a team.") }),
});

export const listAgents = operation({
  method: "GET",
  path: "/api/v1/agents",
  tag,
  summary: "List agents",
  who: ["viewer"],
  query: pageQuery.extend({
    status: z.enum(AGENT_STATUSES).optional(),
    parent: handleIn.optional(),
    search: textIn(200).optional(),
  }),
  response: pageOf(agentSchema),
});

export const getAgent = operation({
  method: "GET",
  path: "/api/v1/agents/{handle}",
  tag,
  summary: "Get an agent",
  description: "The ETag is the mandate's version, for `If-Match`.",
  who: ["viewer"],
  response: agentSchema,
});

export const getMe = operation({
  method: "GET",
  path: "/api/v1/me",
  tag,
  summary: "Get the key's own agent",
  who: ["agent"],
  headers: ["Outlay-Run-Id"],
  response: agentSchema,
});

export const editMandate = operation({
  ...answersAgent,
  method: "PATCH",
  path: "/api/v1/agents/{handle}/mandate",
  summary: "Edit a mandate, as a new version",
  description: "`If-Match` with the version that you read (0 for none) refuses a stale edit.",
  who: ["admin"],
  headers: ["If-Match"],
  body: mandateIn,
});

export const listMandateVersions = operation({
  method: "GET",
  path: "/api/v1/agents/{handle}/mandate/versions",
  tag,
  summary: "List a mandate's versions",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(
    z.object({ version: z.int(), mandate: mandateSchema, by: actorSchema, createdAt: timeOut }),
  ),
});

export const topUp = operation({
  ...answersAgent,
  path: "/api/v1/agents/{handle}/top-ups",
  summary: "Top up a balance",
  description: "An agent that had no balance has one from now on, and can spend no more than it.",
  who: ["admin"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({ amount: positiveAmountIn, fromEarnings: z.boolean().default(false) }),
});

export const withdraw = operation({
  ...answersAgent,
  path: "/api/v1/agents/{handle}/withdrawals",
  summary: "Withdraw from a balance",
  who: ["admin"],
  headers: ["Idempotency-Key"],
  body: z.strictObject({ amount: positiveAmountIn }),
});

export const listAgentKeys = operation({
  method: "GET",
  path: "/api/v1/agents/{handle}/keys",
  tag,
  summary: "List an agent's keys",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(
    z.object({
      id: z.string(),
      hint: z.string().describe("The key's last four characters."),
      active: z.boolean(),
      subAgents: z.array(z.string()).describe("The sub-agents that were made with it and are not revoked."),
      createdAt: timeOut,
      expiresAt: timeOut.nullable(),
    }),
  ),
});

export const rotateKey = operation({
  method: "POST",
  path: "/api/v1/agents/{handle}/rotate-key",
  tag,
  summary: "Replace an agent's key",
  who: ["admin"],
  body: z.strictObject({
    graceSeconds: z
      .int()
      .min(0)
      .max(MAX_GRACE_SECONDS)
      .default(0)
      .describe("How long the old key keeps working."),
    revokeSubAgents: z
      .boolean()
      .default(false)
      .describe("Also revoke the sub-agents made with its old keys."),
  }),
  response: z.object({
    key: z.string(),
    subAgents: z.array(z.string()).describe("The sub-agents that were made with its old keys."),
  }),
});

export const revokeAgent = operation({
  ...answersAgent,
  path: "/api/v1/agents/{handle}/revoke",
  summary: "Revoke an agent and its sub-agents, for good",
  who: ["reviewer"],
  body: z.strictObject({}),
});

export const pauseAgent = operation({
  ...answersAgent,
  path: "/api/v1/agents/{handle}/pause",
  summary: "Pause an agent and its sub-agents",
  who: ["reviewer"],
  body: z.strictObject({}),
});

export const resumeAgent = operation({
  ...answersAgent,
  path: "/api/v1/agents/{handle}/resume",
  summary: "Resume a paused agent",
  who: ["admin"],
  body: z.strictObject({}),
});

export const getAgentLedger = operation({
  method: "GET",
  path: "/api/v1/agents/{handle}/ledger",
  tag,
  summary: "Get an agent's totals and every attempt",
  who: ["viewer", "agent"],
  query: decisionFilter.omit({ agent: true }).extend(pageQuery.shape),
  response: z.object({
    totalSpentToday: amountOut.describe("Settled today, in the mandate's time zone. Holds are under `held`."),
    held: amountOut,
    remaining: amountOut.nullable(),
    balance: amountOut.nullable(),
    calls: z.array(decisionSchema),
    nextCursor: z.string().nullable(),
  }),
});

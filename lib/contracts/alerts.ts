import { z } from "zod";
import { ALERT_TYPES, type AlertRules, DEFAULT_ALERT_RULES } from "@/lib/domain/alerts";
import { CUMULATIVE_LIMITS } from "@/lib/domain/mandate";
import { formatAmount, toNanos } from "@/lib/domain/money";
import { actorSchema, amountIn, amountOut, handleIn, pageOf, pageQuery, timeOut } from "./fields";
import { operation } from "./operation";

export const ALERT_STATUSES = ["open", "acknowledged"] as const;

const MAX_LIMIT_PERCENTS = 10;
const MAX_SPIKE_FACTOR = 1000;

const anyAlert = z.object({
  id: z.string(),
  agent: z.string(),
  message: z.string().describe("What happened, in one sentence."),
  createdAt: timeOut,
  acknowledgedAt: timeOut.nullable(),
  acknowledgedBy: actorSchema.nullable(),
});

export const alertSchema = z
  .discriminatedUnion("type", [
    anyAlert.extend({
      type: z.literal("low_balance"),
      percent: z.int(),
      balance: amountOut,
      funded: amountOut.describe("The balance just after the last top-up, less withdrawals since."),
    }),
    anyAlert.extend({
      type: z.literal("limit_threshold"),
      percent: z.int(),
      rule: z.enum(CUMULATIVE_LIMITS),
      limit: amountOut,
      used: amountOut.describe("Spent and held."),
      remaining: amountOut,
      runId: z.string().nullable(),
      resetsAt: timeOut.nullable(),
    }),
    anyAlert.extend({
      type: z.literal("spend_spike"),
      factor: z.int(),
      spent: amountOut,
      usual: amountOut.describe("Its average over the hours of the past 7 days in which it spent."),
      since: timeOut,
      until: timeOut,
      paused: z.boolean().describe("This alert paused the agent."),
    }),
  ])
  .meta({ id: "Alert" });
export type AlertView = z.infer<typeof alertSchema>;

const alertRulesSchema = z
  .object({
    lowBalancePercent: z.int().nullable().describe("Of the funded amount. Null is off."),
    limitPercents: z.array(z.int()).describe("Of each run, calendar and total limit. An empty list is off."),
    spikeFactor: z.int().nullable().describe("Times the agent's usual hour. Null is off."),
    spikeMinimum: amountOut.describe("An hour that costs less is never a spike."),
    pauseOnSpike: z.boolean(),
  })
  .meta({ id: "AlertRules" });

/** Alert rules as the API answers them, which is also how they are stored. */
export type AlertRulesView = z.infer<typeof alertRulesSchema>;

export function toAlertRulesView(rules: AlertRules): AlertRulesView {
  return { ...rules, spikeMinimum: formatAmount(rules.spikeMinimum) };
}

export function fromAlertRulesView(view: AlertRulesView | null): AlertRules {
  if (view === null) return DEFAULT_ALERT_RULES;
  return { ...DEFAULT_ALERT_RULES, ...view, spikeMinimum: toNanos(view.spikeMinimum) };
}

/** A number, or text as a form sends it, with or without its unit. */
function wholeNumberIn(min: number, max: number, unit: RegExp) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string()], { error })
    .transform((input) => String(input).replace(unit, "").trim())
    .refine((text) => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max, error)
    .transform(Number);
}

const percentIn = (max: number) => wholeNumberIn(1, max, /%\s*$/);

const limitPercentsIn = z
  .union([z.array(z.union([z.number(), z.string()])), z.string(), z.null()], {
    error: "must be a list of percentages, such as [80, 100]",
  })
  .transform((input) => (typeof input === "string" ? (input.match(/[^\s,;%]+/g) ?? []) : (input ?? [])))
  .pipe(z.array(percentIn(100)).max(MAX_LIMIT_PERCENTS))
  .transform((percents) => [...new Set(percents)].sort((a, b) => a - b));

const tag = "Alerts";

const alertFilter = z.strictObject({ agent: handleIn.optional(), type: z.enum(ALERT_TYPES).optional() });

export const listAlerts = operation({
  method: "GET",
  path: "/api/v1/alerts",
  tag,
  summary: "List alerts",
  who: ["viewer"],
  query: alertFilter.extend({ status: z.enum(ALERT_STATUSES).optional(), ...pageQuery.shape }),
  response: pageOf(alertSchema),
});

export const acknowledgeAlert = operation({
  method: "POST",
  path: "/api/v1/alerts/{id}/acknowledge",
  tag,
  summary: "Acknowledge an alert",
  description: "The first acknowledgement stands, so repeating it changes nothing.",
  who: ["reviewer"],
  body: z.strictObject({}),
  response: alertSchema,
});

export const acknowledgeAlerts = operation({
  method: "POST",
  path: "/api/v1/alerts/acknowledge",
  tag,
  summary: "Acknowledge every open alert that matches",
  who: ["reviewer"],
  body: alertFilter.extend({
    through: z
      .string()
      .regex(/^alt_[0-9a-f]{32}$/, "must be an alert's id")
      .optional()
      .describe("The newest alert that you have seen. Later ones stay open."),
  }),
  response: z.object({ acknowledged: z.int() }),
});

export const getAlertRules = operation({
  method: "GET",
  path: "/api/v1/agents/{handle}/alert-rules",
  tag,
  summary: "Get an agent's alert rules",
  who: ["viewer"],
  response: alertRulesSchema,
});

export const setAlertRules = operation({
  method: "PATCH",
  path: "/api/v1/agents/{handle}/alert-rules",
  tag,
  summary: "Change an agent's alert rules",
  description: "An omitted field stays, and null turns an alert off.",
  who: ["admin"],
  body: z
    .strictObject({
      lowBalancePercent: percentIn(99).nullable(),
      limitPercents: limitPercentsIn,
      spikeFactor: wholeNumberIn(2, MAX_SPIKE_FACTOR, /[x×]\s*$/i).nullable(),
      spikeMinimum: amountIn,
      pauseOnSpike: z.boolean(),
    })
    .partial(),
  response: alertRulesSchema,
});

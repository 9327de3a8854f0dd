import { z } from "zod";
import { BUCKETS } from "@/lib/domain/buckets";
import { limitUseSchema } from "./agents";
import { decisionFilter } from "./decisions";
import {
  amountOut,
  boundIn,
  handleIn,
  MAX_PAGE_SIZE,
  nameIn,
  numberInQuery,
  timeOut,
  timeZoneIn,
} from "./fields";
import { operation } from "./operation";

export const SPEND_RANGES = ["24h", "7d", "30d"] as const;

const MAX_RANKED = 50;
const MAX_SPARKLINE_DAYS = 31;

const timeZone = timeZoneIn.default("UTC").describe("The zone whose hours and days are meant.");
const agent = handleIn.optional().describe("One agent, with its sub-agents' spend included.");

const rangeQuery = z.strictObject({
  range: z.enum(SPEND_RANGES).optional().describe("Ends with the current hour or day. The default is 30d."),
  since: boundIn.optional().describe("Starts a custom range. A date means that day's start in `timeZone`."),
  until: boundIn.optional().describe("Up to, and not including, this date or time. The default is now."),
  timeZone,
  bucket: z.enum(BUCKETS).optional().describe("The default is hours for up to three days, and then days."),
  agent,
});
export type RangeQuery = z.output<typeof rangeQuery>;

const rankingQuery = rangeQuery.extend({ limit: numberInQuery(1, MAX_RANKED).int().default(10) });

function commaList<Item extends z.ZodType<string, string>>(item: Item) {
  return z
    .string()
    .transform((text) => text.split(",").filter((part) => part.trim() !== ""))
    .pipe(z.array(item).max(MAX_PAGE_SIZE))
    .transform((items) => [...new Set<string>(items)]);
}

const spendSchema = z.object({
  spent: amountOut.describe("Settled, less refunds."),
  held: amountOut.describe("Set aside for open holds and queued requests."),
});
const countedSpendSchema = spendSchema.extend({
  count: z.int().describe("Payments that are settled or held, and not wholly refunded."),
});

const spanShape = {
  since: timeOut.describe("The range as it was read, widened to whole buckets."),
  until: timeOut,
  timeZone: z.string(),
};

const read = { method: "GET", tag: "Spend", who: ["viewer"] } as const;

export const getSpend = operation({
  ...read,
  path: "/api/v1/spend",
  summary: "Get spend over time",
  description: "Settlements and refunds count at the time when their payment was charged.",
  query: rangeQuery,
  response: spendSchema.extend({
    ...spanShape,
    bucket: z.enum(BUCKETS),
    agents: z
      .array(spendSchema.extend({ agent: z.string().nullable() }))
      .describe(
        "The five that used most, each with its sub-agents, and then null for any others. " +
          "They are top-level agents, or `agent` itself and those directly under it.",
      ),
    points: z
      .array(
        spendSchema.extend({
          startsAt: timeOut,
          endsAt: timeOut,
          byAgent: z.array(spendSchema).describe("In the order of `agents`."),
        }),
      )
      .describe("Oldest first, empty buckets included."),
  }),
});
export type SpendSeries = z.infer<typeof getSpend.response>;

export const getSpendSummary = operation({
  ...read,
  path: "/api/v1/spend/summary",
  summary: "Get spend today and this month",
  query: z.strictObject({ timeZone, agent }),
  response: z.object({ timeZone: z.string(), today: countedSpendSchema, month: countedSpendSchema }),
});

export const listSpendByCounterparty = operation({
  ...read,
  path: "/api/v1/spend/counterparties",
  summary: "Split spend by counterparty, largest first",
  query: rankingQuery,
  response: z.object({
    ...spanShape,
    data: z.array(countedSpendSchema.extend({ to: z.string() })),
    total: countedSpendSchema.describe("Of the whole range, listed or not."),
  }),
});

export const listSpendByRun = operation({
  ...read,
  path: "/api/v1/spend/runs",
  summary: "Split an agent's spend by run, largest first",
  query: rankingQuery.extend({ agent: handleIn }),
  response: z.object({
    ...spanShape,
    data: z.array(
      countedSpendSchema.extend({
        runId: z.string().nullable().describe("Null for payments that name none."),
      }),
    ),
    total: countedSpendSchema.describe("Of the whole range, listed or not."),
  }),
});

export const listSparklines = operation({
  ...read,
  path: "/api/v1/spend/sparklines",
  summary: "Get daily spend for a page of agents",
  query: z.strictObject({
    agents: commaList(handleIn).describe("Handles, with commas between them."),
    days: numberInQuery(1, MAX_SPARKLINE_DAYS).int().default(14),
    timeZone,
  }),
  response: z.object({
    ...spanShape,
    data: z.array(
      z.object({
        agent: z.string(),
        days: z.array(amountOut).describe("Spent and held, sub-agents included, oldest first."),
      }),
    ),
  }),
});

export const listNearLimits = operation({
  ...read,
  path: "/api/v1/spend/near-limits",
  summary: "List the agents that are near a limit, nearest first",
  description: "Each agent is listed once, with its fullest calendar or total limit.",
  query: z.strictObject({
    percent: numberInQuery(1, 100).int().default(75).describe("The share of a limit that counts as near."),
    limit: numberInQuery(1, MAX_RANKED).int().default(10),
  }),
  response: z.object({ data: z.array(limitUseSchema.extend({ agent: z.string(), percent: z.int() })) }),
});

export const pastPaymentsSchema = z.object({
  count: z.int().describe("Settled payments from this agent to this counterparty, less those refunded."),
  spent: amountOut,
  lastPaidAt: timeOut.nullable(),
});
export type PastPayments = z.infer<typeof pastPaymentsSchema>;

export const listPastPayments = operation({
  ...read,
  path: "/api/v1/spend/past-payments",
  summary: "See what each decision's agent has paid its counterparty",
  query: z.strictObject({ decisions: commaList(nameIn).describe("Ids, with commas between them.") }),
  response: z.object({ data: z.array(pastPaymentsSchema.extend({ decisionId: z.string() })) }),
});

export const exportDecisions = operation({
  method: "GET",
  path: "/api/v1/decisions/export",
  tag: "Decisions",
  summary: "Download decisions as CSV",
  description: "It takes the filters of the list, and streams every match, newest first.",
  who: ["viewer"],
  query: decisionFilter,
  contentType: "text/csv",
  response: z.string(),
});

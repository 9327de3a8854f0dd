import { z } from "zod";
import { REASONS, STATUSES } from "@/lib/domain/decision";
import { detailSchema } from "./detail";
import { amountOut, pageQuery, timeOut } from "./fields";
import { mandateIn } from "./mandates";
import { operation } from "./operation";

export const BACKTEST_DAYS = 30;

const counts = z.object({ approved: z.int(), queued: z.int(), rejected: z.int() });

const changedDecisionSchema = z.object({
  id: z.string(),
  agent: z.string(),
  amount: amountOut,
  to: z.string(),
  purpose: z.string(),
  runId: z.string().nullable(),
  createdAt: timeOut,
  was: z.enum(STATUSES).describe("Its answer in the replay of the current mandate."),
  wouldBe: z.enum(STATUSES),
  reasons: z.array(z.enum(REASONS)).describe("Under the proposed mandate."),
  details: z.array(detailSchema),
});

const backtestSchema = z
  .object({
    since: timeOut,
    until: timeOut,
    total: z.int().describe("The requests of the agent and its sub-agents."),
    changed: z.int().describe("Those whose answer differs from a replay of the current mandate."),
    ...counts.shape,
    current: counts.describe("The same three counts in the replay of the current mandate."),
    stoppedAmount: amountOut.describe("What would no longer have been spent."),
    allowedAmount: amountOut.describe("What would have been spent that the current mandate stops."),
    extraReviews: z.int().describe("Requests that would now have gone to review."),
    savedReviews: z.int().describe("Requests that would no longer have gone to review."),
    assumptions: z.array(z.string()),
    decisions: z.array(changedDecisionSchema).describe("A page of the changed ones, newest first."),
    nextCursor: z.string().nullable(),
  })
  .meta({ id: "Backtest" });
export type Backtest = z.infer<typeof backtestSchema>;

export const backtestMandate = operation({
  method: "POST",
  path: "/api/v1/agents/{handle}/backtest",
  tag: "Agents",
  summary: `See what a mandate would have done to the last ${BACKTEST_DAYS} days`,
  description:
    "`mandate` is read as an edit of the current one, just as saving reads it. `approved`, `queued` and " +
    "`rejected` count the answers under it. Nothing is stored.",
  who: ["admin"],
  query: pageQuery,
  body: z.strictObject({ mandate: mandateIn }),
  response: backtestSchema,
});

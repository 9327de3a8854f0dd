import { z } from "zod";
import { decisionSchema } from "./decisions";
import { amountOut, pageOf, pageQuery } from "./fields";
import { pastPaymentsSchema } from "./insights";
import { operation } from "./operation";

const queueItemSchema = z
  .object({
    decision: decisionSchema,
    roomLeft: amountOut
      .nullable()
      .describe("The agent's room now, with this hold counted. Null if nothing limits it."),
    pastPayments: pastPaymentsSchema,
  })
  .meta({ id: "QueueItem" });
export type QueueItem = z.infer<typeof queueItemSchema>;

export const listQueue = operation({
  method: "GET",
  path: "/api/v1/queue",
  tag: "Decisions",
  summary: "List what is waiting for review, oldest first",
  description: "Each queued decision comes with what a reviewer needs to judge it.",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(queueItemSchema).extend({
    count: z.int().describe("How many are waiting, on all pages."),
    total: amountOut.describe("What they add up to."),
  }),
});

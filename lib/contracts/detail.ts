import { z } from "zod";
import { REASONS } from "@/lib/domain/decision";
import { amountOut, timeOut } from "./fields";

export const detailSchema = z
  .object({
    code: z.enum(REASONS),
    message: z.string(),
    agent: z.string().optional().describe("Whose rule it is: the paying agent or one of its parents."),
    rule: z.string().optional().describe("The mandate field or switch behind it."),
    limit: amountOut.optional(),
    spent: amountOut.optional().describe("All that counts against the limit, holds included."),
    remaining: amountOut.optional(),
    resetsAt: timeOut.optional(),
  })
  .meta({ id: "Detail" });

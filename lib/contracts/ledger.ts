import { z } from "zod";
import { amountOut, timeOut } from "./fields";

export const ledgerEntrySchema = z
  .object({
    id: z.string(),
    kind: z.string().describe("Such as payment, hold, settlement, release, refund, top_up or withdrawal."),
    from: z.string().describe("The account that is debited."),
    to: z.string().describe("The account that is credited."),
    amount: amountOut,
    decisionId: z.string().nullable(),
    createdAt: timeOut,
  })
  .meta({ id: "LedgerEntry" });
export type LedgerEntryView = z.infer<typeof ledgerEntrySchema>;

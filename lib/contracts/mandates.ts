import { z } from "zod";
import { AMOUNT_RULES, type AmountRule, editMandate, type Mandate } from "@/lib/domain/mandate";
import { formatOptionalAmount, toNanos } from "@/lib/domain/money";
import { splitNames } from "@/lib/domain/names";
import { amountIn, amountOut, counterpartyIn, timeIn, timeOut, timeZoneIn } from "./fields";

export const MAX_LISTED_COUNTERPARTIES = 1000;
const MAX_TIMEOUT_SECONDS = 365 * 24 * 60 * 60;

function forEachAmountRule<Value>(valueOf: (rule: AmountRule) => Value): Record<AmountRule, Value> {
  return Object.fromEntries(AMOUNT_RULES.map((rule) => [rule, valueOf(rule)])) as Record<AmountRule, Value>;
}

const counterpartiesIn = z
  .union([z.array(z.string()), z.string().trim().min(1)], { error: "must be a list of names" })
  .transform((names) => (typeof names === "string" ? splitNames(names) : names))
  .pipe(z.array(counterpartyIn).max(MAX_LISTED_COUNTERPARTIES))
  .transform((names) => [...new Set(names)]);

const timeoutIn = z.int().min(1).max(MAX_TIMEOUT_SECONDS);

export const mandateIn = z
  .strictObject({
    ...forEachAmountRule(() => amountIn.nullish()),
    allowedCounterparties: counterpartiesIn.nullish().describe("null allows all, and [] allows none."),
    blockedCounterparties: counterpartiesIn.nullish(),
    reviewUnlistedCounterparties: z
      .boolean()
      .nullish()
      .describe(
        "Queue a payment to a counterparty that is not on the allowed list, instead of rejecting it.",
      ),
    timeZone: timeZoneIn.nullish().describe("Where limits reset by the calendar. The default is UTC."),
    approvalTimeoutSeconds: timeoutIn.nullish().describe("The default is 24 hours."),
    holdTimeoutSeconds: timeoutIn.nullish().describe("The default is one hour."),
    expiresAt: timeIn.nullish(),
    spendEarnings: z.boolean().nullish().describe("Pay from earnings once the balance runs out."),
    canDelegate: z.boolean().nullish().describe("The agent may create sub-agents with its own key."),
  })
  .meta({
    id: "MandateEdit",
    description: "An omitted field stays, null removes a rule, and 0 allows nothing.",
  });

export const mandateSchema = z
  .object({
    ...forEachAmountRule(() => amountOut.nullable()),
    allowedCounterparties: z.array(z.string()).nullable(),
    blockedCounterparties: z.array(z.string()).nullable(),
    reviewUnlistedCounterparties: z.boolean(),
    timeZone: z.string(),
    approvalTimeoutSeconds: z.int(),
    holdTimeoutSeconds: z.int(),
    expiresAt: timeOut.nullable(),
    spendEarnings: z.boolean(),
    canDelegate: z.boolean(),
  })
  .meta({ id: "Mandate" });

/** A mandate as the API answers it, which is also how it is stored. */
export type MandateView = z.infer<typeof mandateSchema>;

export function toMandateView(mandate: Mandate): MandateView {
  return {
    ...mandate,
    ...forEachAmountRule((rule) => formatOptionalAmount(mandate[rule])),
    expiresAt: mandate.expiresAt?.toISOString() ?? null,
  };
}

/** A field that a stored mandate lacks takes its default. */
export function fromMandateView(view: Partial<MandateView>): Mandate {
  return editMandate(null, {
    ...view,
    ...forEachAmountRule((rule) => (view[rule] ? toNanos(view[rule]) : null)),
    expiresAt: view.expiresAt ? new Date(view.expiresAt) : null,
  });
}

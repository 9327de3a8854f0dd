import { Temporal } from "temporal-polyfill";
import type { z } from "zod";
import { toMandateView, type mandateIn, type MandateView } from "@/lib/contracts/mandates";
import { AMOUNT_RULES, DEFAULT_MANDATE, type AmountRule } from "@/lib/domain/mandate";
import { splitNames } from "@/lib/domain/names";

export type MandateInput = z.input<typeof mandateIn>;

export const UNIT_SECONDS = { seconds: 1, minutes: 60, hours: 3_600, days: 86_400 };
export interface DurationDraft {
  count: string;
  unit: keyof typeof UNIT_SECONDS;
}

/** A mandate as a form holds it: what was typed, not yet what it means. */
export interface MandateDraft extends Record<AmountRule, string> {
  allowedCounterparties: { restricted: boolean; text: string };
  blockedCounterparties: string;
  reviewUnlistedCounterparties: boolean;
  timeZone: string;
  approvalTimeoutSeconds: DurationDraft;
  holdTimeoutSeconds: DurationDraft;
  /** A local date and time in the browser's zone, or empty. */
  expiresAt: string;
  spendEarnings: boolean;
  canDelegate: boolean;
}

export const NO_RULES = toMandateView(DEFAULT_MANDATE);

export function toDuration(seconds: number): DurationDraft {
  const unit =
    (["days", "hours", "minutes"] as const).find((name) => seconds % UNIT_SECONDS[name] === 0) ?? "seconds";
  return { count: String(seconds / UNIT_SECONDS[unit]), unit };
}

/** What is not a number is passed on as text, for the server to refuse by name. */
function toSeconds({ count, unit }: DurationDraft): number | string | null {
  if (count.trim() === "") return null;
  const isNumber = /^\d*(\.\d+|,\d{1,2})?$/.test(count.trim());
  return isNumber ? Math.round(Number(count.replace(",", ".")) * UNIT_SECONDS[unit]) : count;
}

// Quotes keep a name that holds a separator or starts like a bullet in one piece.
const toLines = (names: string[] | null) =>
  (names ?? []).map((name) => (/[,;]|^[-*•']|'$/.test(name) ? `"${name}"` : name)).join("\n");

function toInstant(local: string, timeZone: string): string | null {
  if (local === "") return null;
  try {
    return Temporal.PlainDateTime.from(local).toZonedDateTime(timeZone).toInstant().toString();
  } catch {
    return local;
  }
}

function mapAmounts<Value>(valueOf: (rule: AmountRule) => Value) {
  return Object.fromEntries(AMOUNT_RULES.map((rule) => [rule, valueOf(rule)])) as Record<AmountRule, Value>;
}

export function toDraft(mandate: MandateView, timeZone: string): MandateDraft {
  const expiry = mandate.expiresAt && Temporal.Instant.from(mandate.expiresAt).toZonedDateTimeISO(timeZone);
  return {
    ...mandate,
    ...mapAmounts((rule) => mandate[rule] ?? ""),
    allowedCounterparties: {
      restricted: mandate.allowedCounterparties !== null,
      text: toLines(mandate.allowedCounterparties),
    },
    blockedCounterparties: toLines(mandate.blockedCounterparties),
    approvalTimeoutSeconds: toDuration(mandate.approvalTimeoutSeconds),
    holdTimeoutSeconds: toDuration(mandate.holdTimeoutSeconds),
    expiresAt: expiry ? expiry.toPlainDateTime().toString({ smallestUnit: "minute" }) : "",
  };
}

/** An empty field removes its rule, and a typed 0 is a rule that allows nothing. */
export function toInput(draft: MandateDraft, timeZone: string): MandateInput {
  const blocked = splitNames(draft.blockedCounterparties);
  const { restricted, text } = draft.allowedCounterparties;
  return {
    ...draft,
    ...mapAmounts((rule) => draft[rule].trim() || null),
    allowedCounterparties: restricted ? splitNames(text) : null,
    blockedCounterparties: blocked.length > 0 ? blocked : null,
    timeZone: draft.timeZone.trim() || null,
    approvalTimeoutSeconds: toSeconds(draft.approvalTimeoutSeconds) as number | null,
    holdTimeoutSeconds: toSeconds(draft.holdTimeoutSeconds) as number | null,
    expiresAt: toInstant(draft.expiresAt, timeZone),
  };
}

/** Only what differs, so that saving never rewrites a field that nobody touched. */
export function toEdit(saved: MandateDraft, draft: MandateDraft, timeZone: string): MandateInput {
  const before: Record<string, unknown> = toInput(saved, timeZone);
  const after = Object.entries(toInput(draft, timeZone));
  return Object.fromEntries(
    after.filter(([rule, value]) => JSON.stringify(value) !== JSON.stringify(before[rule])),
  );
}

/** The caller names its runs, so it can dodge a run limit that has no calendar limit beside it. */
export function hasLoneRunLimit(draft: Partial<Record<AmountRule, string>>): boolean {
  const isSet = (rule: AmountRule) => Boolean(draft[rule]?.trim());
  return (
    isSet("perRunLimit") &&
    !(["hourlyLimit", "dailyLimit", "weeklyLimit", "monthlyLimit", "totalLimit"] as const).some(isSet)
  );
}

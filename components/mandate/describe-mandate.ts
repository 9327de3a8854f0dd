import { formatTime } from "@/lib/client/format-time";
import { dollars } from "@/lib/client/money";
import { plural } from "@/lib/client/wording";
import type { MandateView } from "@/lib/contracts/mandates";
import { AMOUNT_RULE_LABELS } from "@/lib/domain/mandate";
import { toDuration } from "./mandate-draft";

export type Rule = keyof MandateView;

export const RULE_LABELS: Record<Rule, string> = {
  ...AMOUNT_RULE_LABELS,
  allowedCounterparties: "Allowed counterparties",
  blockedCounterparties: "Blocked counterparties",
  reviewUnlistedCounterparties: "Review unlisted counterparties",
  timeZone: "Time zone",
  approvalTimeoutSeconds: "Review timeout",
  holdTimeoutSeconds: "Hold timeout",
  expiresAt: "Mandate expires",
  spendEarnings: "Spend earnings",
  canDelegate: "Create sub-agents",
};

export const RULES = Object.keys(RULE_LABELS) as Rule[];
const MOST_NAMES_SHOWN = 8;

function listNames(names: string[]): string {
  const rest = names.length - MOST_NAMES_SHOWN;
  return names.slice(0, MOST_NAMES_SHOWN).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function describeRule(mandate: MandateView, rule: Rule): string {
  const value = mandate[rule];
  if (value === null)
    return rule === "allowedCounterparties" ? "Any" : rule === "expiresAt" ? "Never" : "None";
  if (Array.isArray(value)) return value.length > 0 ? listNames(value) : "None";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") {
    const { count, unit } = toDuration(value);
    return plural(Number(count), unit.slice(0, -1));
  }
  if (rule === "expiresAt") return formatTime(value, "full", mandate.timeZone);
  return rule === "timeZone" ? value : dollars(value);
}

export interface RuleChange {
  rule: Rule;
  /** Absent where `after` says it all, as for names added to a list. */
  before?: string;
  after: string;
}

export function diffMandates(before: MandateView, after: MandateView): RuleChange[] {
  return RULES.flatMap((rule): RuleChange[] => {
    const [was, is] = [before[rule], after[rule]];
    if (Array.isArray(was) && Array.isArray(is)) {
      const moves = {
        added: is.filter((name) => !was.includes(name)),
        removed: was.filter((name) => !is.includes(name)),
      };
      return Object.entries(moves)
        .filter(([, names]) => names.length > 0)
        .map(([verb, names]) => ({ rule, after: `${verb} ${listNames(names)}` }));
    }
    return was === is ? [] : [{ rule, before: describeRule(before, rule), after: describeRule(after, rule) }];
  });
}

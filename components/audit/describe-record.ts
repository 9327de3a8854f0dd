import { RULE_LABELS } from "@/components/mandate/describe-mandate";
import { capitalize } from "@/lib/client/form-errors";
import { dollars } from "@/lib/client/money";
import type { Json, JsonObject } from "@/lib/domain/decision";
import { AMOUNT_RULES } from "@/lib/domain/mandate";

const AMOUNT_FIELDS = new Set<string>([
  "amount",
  "balance",
  "spikeMinimum",
  "addPrice",
  "editPrice",
  ...AMOUNT_RULES,
]);
const FIELD_LABELS: Partial<Record<string, string>> = { ...RULE_LABELS, reviewAll: "Review everything" };

const toWords = (name: string) =>
  capitalize(name.replace(/[._]/g, " ").replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
const isObject = (value: Json): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** "agent.key_rotated" as "Agent key rotated". */
export const describeAction = toWords;

function describeValue(field: string, value: Json | undefined): string {
  if (value === null || value === undefined) return "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map((item) => describeValue(field, item)).join(", ") || "empty";
  if (isObject(value)) return JSON.stringify(value);
  return AMOUNT_FIELDS.has(field) && /^\d+\.\d+$/.test(String(value))
    ? dollars(String(value))
    : String(value);
}

/** A record's detail as labelled lines. It needs no list of actions, so a new kind of record reads well too. */
export function describeDetail(detail: JsonObject): { label: string; text: string }[] {
  return Object.entries(detail).flatMap(([field, value]) => {
    const label = FIELD_LABELS[field] ?? toWords(field);
    if (value === null || (Array.isArray(value) && value.length === 0)) return [];
    if (!isObject(value)) return [{ label, text: describeValue(field, value) }];
    if (!("from" in value && "to" in value)) return describeDetail(value);
    return [{ label, text: `${describeValue(field, value.from)} → ${describeValue(field, value.to)}` }];
  });
}

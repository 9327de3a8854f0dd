import { type Command, Option } from "commander";
import { invalidField } from "@/lib/contracts/errors";
import { toStorable } from "@/lib/contracts/storable";
import type { AmountRule, Mandate } from "@/lib/domain/mandate";
import { readSmallText } from "@/lib/platform/read-text-file";

/** Each becomes a flag named after it, such as --daily-limit, with its kind of value and its help. */
const RULES: Record<AmountRule, [string, string]> & Partial<Record<keyof Mandate, [string, string]>> = {
  perCallLimit: ["dollars", "the most for one payment"],
  perRunLimit: ["dollars", "the most in one run"],
  hourlyLimit: ["dollars", "the most in an hour"],
  dailyLimit: ["dollars", "the most in a day"],
  weeklyLimit: ["dollars", "the most in a week"],
  monthlyLimit: ["dollars", "the most in a month"],
  totalLimit: ["dollars", "the most ever"],
  requireApprovalAbove: ["dollars", "send larger payments to review"],
  requireTwoApprovalsAbove: ["dollars", "have two people review larger payments"],
  allowedCounterparties: ["names", "pay only these, separated by commas"],
  blockedCounterparties: ["names", "never pay these"],
  timeZone: ["zone", "where limits reset by the calendar (default: UTC)"],
  expiresAt: ["time", "when the mandate ends"],
};

export function addMandateOptions(command: Command): Command {
  for (const [rule, [value, help]] of Object.entries(RULES)) {
    const option = new Option(
      `--${rule.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)} <${value}>`,
      help,
    );
    // A list that is given twice adds up. Dropping the first would unblock a counterparty.
    if (value === "names")
      option.argParser((names, earlier?: string) => (earlier ? `${earlier},${names}` : names));
    command.addOption(option);
  }
  return command.option("--mandate <json|file>", "any mandate fields as JSON, or a file of it; flags win");
}

/** The mandate as the API would be sent it, or undefined if no rule was given. */
export async function readMandateOptions(options: Record<string, unknown>): Promise<object | undefined> {
  const flags = Object.entries(options).filter(([name]) => Object.hasOwn(RULES, name));
  if (typeof options.mandate !== "string") return flags.length > 0 ? Object.fromEntries(flags) : undefined;
  const given = options.mandate.trim();
  return {
    ...parseObject(/^[{[]/.test(given) ? given : await readSmallText(given)),
    ...Object.fromEntries(flags),
  };
}

function parseObject(text: string): object {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw invalidField("--mandate", `is not valid JSON: ${(error as Error).message}`);
  }
  const fields = toStorable(value);
  if (typeof fields === "object" && fields !== null && !Array.isArray(fields)) return fields;
  throw invalidField("--mandate", "must be a JSON object");
}

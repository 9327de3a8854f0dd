import { UsageError } from "../core/errors.js";
import type { Budget, MandateInput, NewAgent } from "../types/agent.js";
import type { AmountInput } from "../types/money.js";

const LIMIT_BY_PERIOD = { hourly: "hourlyLimit", daily: "dailyLimit", run: "perRunLimit" } as const;

/** Rewrites the short form `budget` as the mandate and balance that the API takes. */
export function expandBudget({ budget, ...agent }: NewAgent): Omit<NewAgent, "budget"> {
  if (!budget) return agent;
  checkBudget(budget);

  const rules: MandateInput = budget.perCallLimit === undefined ? {} : { perCallLimit: budget.perCallLimit };
  // A limit of zero would refuse payments even after a top-up, so zero becomes an empty balance instead.
  const startsEmpty = isZero(budget.amount);
  if (!startsEmpty) rules[LIMIT_BY_PERIOD[budget.period]] = budget.amount;

  const setTwice = Object.keys(rules).filter((rule) => rule in (agent.mandate ?? {}));
  if (startsEmpty && agent.balance !== undefined) setTwice.push("balance");
  if (setTwice.length > 0) {
    throw new UsageError(`budget already sets ${setTwice.join(" and ")}. Give each in one place only.`);
  }
  return {
    ...agent,
    mandate: { ...agent.mandate, ...rules },
    ...(startsEmpty && { balance: budget.amount }),
  };
}

/** The server never sees `budget`, so a mistake in it would silently drop a limit. */
function checkBudget(budget: Budget): void {
  const unknown = Object.keys(budget).find((field) => !["amount", "period", "perCallLimit"].includes(field));
  if (unknown)
    throw new UsageError(`budget has no field "${unknown}". It takes amount, period and perCallLimit.`);
  if (!Object.hasOwn(LIMIT_BY_PERIOD, budget.period)) {
    throw new UsageError(`budget.period must be hourly, daily or run, not "${budget.period}".`);
  }
  const amount: unknown = budget.amount;
  if (amount === undefined || amount === null) throw new UsageError("budget.amount is required.");
}

function isZero(amount: AmountInput): boolean {
  const text = typeof amount === "object" ? amount.toFixed() : String(amount);
  return text.includes("0") && !/[1-9]/.test(text);
}

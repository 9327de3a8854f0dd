import type { JsonObject } from "./decision";
import { limitName } from "./explain";
import { formatAmount, formatDollars, NANOS_PER_DOLLAR, type Nanos } from "./money";
import { type LimitUse, limitUses, type Standing } from "./standing";

export const ALERT_TYPES = ["low_balance", "limit_threshold", "spend_spike"] as const;
export type AlertType = (typeof ALERT_TYPES)[number];

export interface AlertRules {
  /** Of the funded amount. Null turns the alert off. */
  lowBalancePercent: number | null;
  /** Of every cumulative limit, in rising order. */
  limitPercents: number[];
  /** Times the agent's usual hour. Null turns the alert off. */
  spikeFactor: number | null;
  spikeMinimum: Nanos;
  pauseOnSpike: boolean;
}

export const DEFAULT_ALERT_RULES: AlertRules = {
  lowBalancePercent: 20,
  limitPercents: [80, 100],
  spikeFactor: 5,
  spikeMinimum: NANOS_PER_DOLLAR,
  pauseOnSpike: false,
};

/** An alert that is due, unless one with the same agent, type and crossing has fired. */
export interface NewAlert {
  type: AlertType;
  agent: string;
  crossing: string;
  message: string;
  figures: JsonObject;
}

/** One agent at one moment, as its alerts see it. */
export interface Watched {
  standing: Standing;
  rules: AlertRules;
  /** Null for an agent with no balance of its own. */
  balance: Nanos | null;
  funded: Nanos;
}

export function lowBalanceAlerts(before: Watched, after: Watched): NewAlert[] {
  if (!isLow(after) || isLow(before)) return [];
  const { balance, funded, rules, standing } = after;
  const percent = rules.lowBalancePercent;
  const message =
    `${standing.handle}'s balance is down to ${formatDollars(balance)}, ` +
    `which is ${percent}% or less of the ${formatDollars(funded)} that it was funded with.`;
  const figures = { percent, balance: formatAmount(balance), funded: formatAmount(funded) };
  return [{ type: "low_balance", agent: standing.handle, crossing: `${percent}`, message, figures }];
}

function isLow(watched: Watched): watched is Watched & { balance: Nanos } {
  const { balance, funded, rules } = watched;
  if (balance === null || rules.lowBalancePercent === null || funded === 0n) return false;
  return balance * 100n <= funded * BigInt(rules.lowBalancePercent);
}

/** With a `runId` it looks at that run's limit alone, and both standings hold what that run has used. */
export function limitAlerts(before: Watched, after: Watched, runId: string | null, now: number): NewAlert[] {
  const reached = sharesReached(after, now).filter(({ use }) => runId === null || use.rule === "perRunLimit");
  if (reached.length === 0) return [];
  const earlier = sharesReached(before, now);
  return reached
    .filter(
      ({ use, percent }) => !earlier.some((old) => old.use.rule === use.rule && old.percent === percent),
    )
    .map(({ use, percent }) => limitAlert(after.standing.handle, use, percent, runId));
}

function sharesReached({ standing, rules }: Watched, now: number) {
  return limitUses(standing, now).flatMap((use) =>
    rules.limitPercents
      .filter((percent) => use.limit > 0n && use.used * 100n >= use.limit * BigInt(percent))
      .map((percent) => ({ use, percent })),
  );
}

function limitAlert(agent: string, use: LimitUse, percent: number, runId: string | null): NewAlert {
  const { rule, limit, used, remaining, resetsAt } = use;
  const message =
    `${agent} has reached ${percent}% of its ${limitName(rule)} of ${formatDollars(limit)}` +
    `${runId === null ? "" : ` in the run "${runId}"`}: ` +
    `${formatDollars(used)} is spent or held and ${formatDollars(remaining)} is left.`;
  return {
    type: "limit_threshold",
    agent,
    // The limit is part of it, so that a raised limit has lines of its own to cross.
    crossing: JSON.stringify([rule, `${limit}`, percent, resetsAt, runId]),
    message,
    figures: {
      percent,
      rule,
      limit: formatAmount(limit),
      used: formatAmount(used),
      remaining: formatAmount(remaining),
      runId,
      resetsAt: resetsAt === null ? null : new Date(resetsAt).toISOString(),
    },
  };
}

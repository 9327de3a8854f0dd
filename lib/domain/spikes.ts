import type { AlertRules, NewAlert } from "./alerts";
import { formatAmount, formatDollars, NANOS_PER_DOLLAR, type Nanos } from "./money";
import type { Span } from "./windows";

export const USUAL_OVER_DAYS = 7;
/** With fewer hours of spend behind it, an agent has no rate of its own yet. */
const MIN_USUAL_HOURS = 3;

const CENT = NANOS_PER_DOLLAR / 100n;

/** What an agent spent in the days before an hour, and in how many of their hours. */
export interface RecentSpend {
  spent: Nanos;
  activeHours: number;
}

export interface HourOfSpend extends Span {
  agent: string;
  spent: Nanos;
}

export function isSpike(
  spent: Nanos,
  recent: RecentSpend,
  { spikeFactor, spikeMinimum }: AlertRules,
): boolean {
  if (spikeFactor === null || spent < spikeMinimum || recent.activeHours < MIN_USUAL_HOURS) return false;
  return spent * BigInt(recent.activeHours) > recent.spent * BigInt(spikeFactor);
}

export function spikeCrossing(hour: Span): string {
  return new Date(hour.startsAt).toISOString();
}

export function spikeAlert(
  hour: HourOfSpend,
  recent: RecentSpend,
  factor: number,
  paused: boolean,
): NewAlert {
  const usual = toFewDigits(recent.spent / BigInt(recent.activeHours));
  const message =
    `${hour.agent} spent ${formatDollars(hour.spent)} in one hour, more than ${factor} times the ` +
    `${formatDollars(usual)} that it averaged in its active hours of the past ${USUAL_OVER_DAYS} days` +
    `${paused ? ", so it was paused" : ""}.`;
  return {
    type: "spend_spike",
    agent: hour.agent,
    crossing: spikeCrossing(hour),
    message,
    figures: {
      factor,
      spent: formatAmount(hour.spent),
      usual: formatAmount(usual),
      since: new Date(hour.startsAt).toISOString(),
      until: new Date(hour.endsAt).toISOString(),
      paused,
    },
  };
}

/** Whole cents, or two digits of a smaller amount. Rounding down keeps "more than N times" true. */
function toFewDigits(amount: Nanos): Nanos {
  let unit = CENT;
  while (unit > 1n && amount < unit * 10n) unit /= 10n;
  return amount - (amount % unit);
}

import { CUMULATIVE_LIMITS, type CumulativeLimit, DEFAULT_MANDATE, type Mandate } from "./mandate";
import { atLeastZero, least, type Nanos } from "./money";
import { addCharge, type Charge, openWindows, type Tally, type Totals, windowAt } from "./totals";

export const AGENT_STATUSES = ["active", "paused", "revoked"] as const;
export type AgentStatus = (typeof AGENT_STATUSES)[number];

/** One agent's rules and counters, as they bear on one payment. */
export interface Standing {
  handle: string;
  status: AgentStatus;
  mandate: Mandate | null;
  totals: Totals;
  /** What the payment's named run has used, or null if it names none. */
  namedRunUsed: Nanos | null;
}

/** The paying agent first, then each parent up to the root. */
export type Chain = readonly [Standing, ...Standing[]];

export interface LimitUse extends Tally {
  rule: CumulativeLimit;
  limit: Nanos;
  remaining: Nanos;
  resetsAt: number | null;
}

const PERIOD_OF = {
  hourlyLimit: "hour",
  dailyLimit: "day",
  weeklyLimit: "week",
  monthlyLimit: "month",
} as const;

export function timeZoneOf({ mandate }: { mandate: Mandate | null }): string {
  return (mandate ?? DEFAULT_MANDATE).timeZone;
}

/** Each cumulative limit that the mandate sets, with what counts against it now. */
export function limitUses(standing: Standing, now: number): LimitUse[] {
  const uses: LimitUse[] = [];
  for (const rule of CUMULATIVE_LIMITS) {
    const limit = standing.mandate?.[rule] ?? null;
    if (limit === null) continue;
    const { used, held, endsAt } = tallyFor(standing, rule, now);
    uses.push({ rule, limit, used, held, remaining: atLeastZero(limit - used), resetsAt: endsAt });
  }
  return uses;
}

function tallyFor(standing: Standing, rule: CumulativeLimit, now: number): Tally & { endsAt: number | null } {
  const { totals, namedRunUsed } = standing;
  if (rule === "totalLimit") return { used: totals.used, held: totals.held, endsAt: null };
  if (rule !== "perRunLimit") return windowAt(totals, PERIOD_OF[rule], timeZoneOf(standing), now);
  if (namedRunUsed !== null) return { used: namedRunUsed, held: 0n, endsAt: null };

  const today = windowAt(totals, "day", timeZoneOf(standing), now);
  return { used: today.unnamedRunUsed, held: 0n, endsAt: today.endsAt };
}

/** The least room under the funds and every cumulative limit up the chain, or null if nothing limits it. */
export function roomLeft(chain: Chain, funds: Nanos | null, now: number): Nanos | null {
  let room = funds === null ? null : atLeastZero(funds);
  for (const standing of chain) {
    if (standing.mandate === null) return 0n;
    for (const { remaining } of limitUses(standing, now)) room = least(room ?? remaining, remaining);
  }
  return room;
}

/** The standing once a charge is counted. A new charge opens the windows around it. */
export function withCharge(standing: Standing, charge: Charge): Standing {
  const { totals, namedRunUsed } = standing;
  const open = charge.used > 0n ? openWindows(totals, timeZoneOf(standing), charge.chargedAt) : totals;
  return {
    ...standing,
    totals: addCharge(open, charge),
    namedRunUsed: namedRunUsed === null ? null : namedRunUsed + charge.used,
  };
}

export function mapChain(chain: Chain, change: (standing: Standing) => Standing): Chain {
  const [payer, ...parents] = chain;
  return [change(payer), ...parents.map(change)];
}

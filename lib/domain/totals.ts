import type { Nanos } from "./money";
import { calendarSpan, type Period, PERIODS, type Span, spanContains } from "./windows";

/** `used` is all that counts against a limit. `held` is the part of it that is not final yet. */
export interface Tally {
  used: Nanos;
  held: Nanos;
}

export interface Window extends Span, Tally {
  /** The part of `used` from payments that named no run. Those share one run a day. */
  unnamedRunUsed: Nanos;
}

/** An agent's counters, its sub-agents' spend included. A window opens with the first charge in it. */
export interface Totals extends Tally {
  windows: Partial<Record<Period, Window>>;
}

/** A signed change to the counters, in the windows around `chargedAt`. */
export interface Charge extends Tally {
  chargedAt: number;
  runId: string | null;
}

export const NO_TOTALS: Totals = { used: 0n, held: 0n, windows: {} };

/** An open window runs to its own end, so a change of time zone cannot reset a limit early. */
export function windowAt(totals: Totals, period: Period, timeZone: string, at: number): Window {
  const open = totals.windows[period];
  if (open && at < open.endsAt) return open;

  const { startsAt, endsAt } = calendarSpan(period, timeZone, at);
  return {
    startsAt: Math.max(startsAt, open?.endsAt ?? startsAt),
    endsAt,
    used: 0n,
    held: 0n,
    unnamedRunUsed: 0n,
  };
}

/**
 * The instant to charge a new payment at. A process whose clock is behind must not charge a window
 * that another has already closed, since that charge would count against nothing.
 */
export function chargingInstant(chain: readonly Totals[], now: number): number {
  let at = now;
  for (const { windows } of chain) {
    for (const period of PERIODS) at = Math.max(at, windows[period]?.startsAt ?? at);
  }
  return at;
}

export function openWindows(totals: Totals, timeZone: string, at: number): Totals {
  const windows: Totals["windows"] = {};
  for (const period of PERIODS) windows[period] = windowAt(totals, period, timeZone, at);
  return { used: totals.used, held: totals.held, windows };
}

/** Windows that have closed since `chargedAt` are gone, so a late refund frees no room in today's. */
export function addCharge(totals: Totals, charge: Charge): Totals {
  const windows = { ...totals.windows };
  for (const period of PERIODS) {
    const window = windows[period];
    if (!window || !spanContains(window, charge.chargedAt)) continue;
    windows[period] = {
      startsAt: window.startsAt,
      endsAt: window.endsAt,
      used: window.used + charge.used,
      held: window.held + charge.held,
      unnamedRunUsed: window.unnamedRunUsed + (charge.runId === null ? charge.used : 0n),
    };
  }
  return { used: totals.used + charge.used, held: totals.held + charge.held, windows };
}

import { parseAsString, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { boundsOfDays, parseAsDay } from "@/lib/client/calendar-days";
import { STATES, STATUSES } from "@/lib/domain/decision";

export const LEDGER_FILTERS = {
  search: parseAsString,
  status: parseAsStringLiteral(STATUSES),
  state: parseAsStringLiteral(STATES),
  agent: parseAsString,
  to: parseAsString,
  runId: parseAsString,
  from: parseAsDay,
  until: parseAsDay,
};
export type LedgerFilters = inferParserType<typeof LEDGER_FILTERS>;

/** The URL's filters as the API takes them. Days are the viewer's own. */
export function toDecisionFilter({ from, until, search, ...rest }: LedgerFilters, timeZone: string) {
  return { ...rest, search: search?.trim(), ...boundsOfDays(from, until, timeZone) };
}

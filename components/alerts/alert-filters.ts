import { parseAsString, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { ALERT_STATUSES } from "@/lib/contracts/alerts";
import { ALERT_TYPES } from "@/lib/domain/alerts";

export const ALERT_FILTERS = {
  status: parseAsStringLiteral([...ALERT_STATUSES, "all"]).withDefault("open"),
  type: parseAsStringLiteral(ALERT_TYPES),
  agent: parseAsString,
};

export function toAlertQuery({ status, type, agent }: inferParserType<typeof ALERT_FILTERS>) {
  return { status: status === "all" ? null : status, type, agent };
}

export function alertsHref(agent: string): string {
  return `/alerts?${new URLSearchParams({ agent, status: "all" })}`;
}

export function openAlerts(agent?: string) {
  return { query: { status: "open", agent, limit: 3 } } as const;
}

import { LRUCache } from "lru-cache";
import { type AlertRulesView, fromAlertRulesView } from "@/lib/contracts/alerts";
import { SYSTEM } from "@/lib/domain/actor";
import type { AlertRules } from "@/lib/domain/alerts";
import { HOUR_MS } from "@/lib/domain/durations";
import {
  type HourOfSpend,
  isSpike,
  type RecentSpend,
  spikeAlert,
  spikeCrossing,
  USUAL_OVER_DAYS,
} from "@/lib/domain/spikes";
import { calendarSpan, spanContains } from "@/lib/domain/windows";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { firstIdAt } from "@/lib/platform/ids";
import { type Sql, sql } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";
import { recordAlerts } from "@/lib/records/alerts";
import { openBooks } from "@/lib/records/books/open-books";
import { saveBooks } from "@/lib/records/books/save-books";
import { requireLine } from "../agents/find-agent";
import { pauseIn } from "../agents/pause-agent";
import { foldBacklog } from "../spend/fold-backlog";

const MAX_REMEMBERED_HOURS = 20_000;
/** Past hours change only by late settlements and refunds. An alert always reads them afresh. */
const REMEMBER_MS = 5 * 60_000;

interface ActiveAgent {
  agent: string;
  timeZone: string;
  rules: AlertRulesView | null;
  rulesSetAt: Date | null;
  quarters: [startsAt: number, spent: string][];
}

const ACTIVE_AGENTS = {
  text: `
    SELECT g.handle AS agent, coalesce(m.rules ->> 'timeZone', 'UTC') AS "timeZone",
      g.alert_rules AS rules, g.alert_rules_set_at AS "rulesSetAt", active.quarters
    FROM (
      SELECT scope, json_agg(json_build_array(extract(epoch FROM starts_at) * 1000, spent::text)) AS quarters
      FROM spend_rollups WHERE split = 'total' AND minutes = 15 AND starts_at >= $1 AND spent > 0 GROUP BY scope
    ) AS active
    JOIN agents g ON g.handle = active.scope AND g.status <> 'revoked'
    LEFT JOIN mandate_versions m ON m.agent = g.handle AND m.version = g.mandate_version`,
};

const RECENT_SPEND = {
  text: `
    SELECT coalesce(sum(spent), 0)::text AS spent,
      count(DISTINCT date_bin('1 hour', starts_at, $2))::int AS "activeHours"
    FROM spend_rollups
    WHERE split = 'total' AND scope = $1 AND minutes = 15 AND spent > 0
      AND starts_at >= $2::timestamptz - interval '${USUAL_OVER_DAYS * 24} hours' AND starts_at < $2`,
};

const recentSpends = new LRUCache<string, RecentSpend>({ max: MAX_REMEMBERED_HOURS, ttl: REMEMBER_MS });

/** Looks at each agent's current hour, and at the last one, whose holds may have been settled since. */
export async function watchSpikes(): Promise<void> {
  await foldBacklog();
  const at = now().getTime();
  const since = new Date(at - 2 * HOUR_MS);
  const [active, fired] = await Promise.all([sql<ActiveAgent>(ACTIVE_AGENTS, [since]), firedSince(since)]);

  for (const agent of active) {
    const rules = fromAlertRulesView(agent.rules);
    for (const hour of latestHours(agent, at)) {
      const key = `${hour.agent} ${spikeCrossing(hour)}`;
      if (!fired.has(key) && (await looksLikeSpike(key, hour, rules))) await raiseSpike(hour);
    }
  }
}

async function firedSince(since: Date): Promise<Set<string>> {
  const alerts = await db().alert.findMany({
    where: { type: "spend_spike", id: { gte: firstIdAt("alt", since) } },
    select: { agent: true, crossing: true },
  });
  return new Set(alerts.map(({ agent, crossing }) => `${agent} ${crossing}`));
}

/** New rules do not judge an hour that was over before they were set. */
function latestHours({ agent, timeZone, rulesSetAt, quarters }: ActiveAgent, at: number): HourOfSpend[] {
  const current = calendarSpan("hour", timeZone, at);
  return [{ startsAt: current.startsAt - HOUR_MS, endsAt: current.startsAt }, current]
    .filter(({ endsAt }) => endsAt > (rulesSetAt?.getTime() ?? 0))
    .map((hour) => {
      const within = quarters.filter(([startsAt]) => spanContains(hour, startsAt));
      return { ...hour, agent, spent: within.reduce((sum, [, spent]) => sum + BigInt(spent), 0n) };
    });
}

async function looksLikeSpike(key: string, hour: HourOfSpend, rules: AlertRules): Promise<boolean> {
  if (rules.spikeFactor === null || hour.spent === 0n || hour.spent < rules.spikeMinimum) return false;
  const remembered = recentSpends.get(key);
  if (remembered && !isSpike(hour.spent, remembered, rules)) return false;
  const recent = await readRecentSpend(sql, hour);
  recentSpends.set(key, recent);
  return isSpike(hour.spent, recent, rules);
}

async function readRecentSpend(run: Sql, { agent, startsAt }: HourOfSpend): Promise<RecentSpend> {
  const [row] = await run<{ spent: string; activeHours: number }>(RECENT_SPEND, [agent, new Date(startsAt)]);
  return { spent: BigInt(row?.spent ?? 0), activeHours: row?.activeHours ?? 0 };
}

/** Only the process whose alert is stored pauses the agent, so resuming it within the hour holds. */
async function raiseSpike(hour: HourOfSpend): Promise<void> {
  const line = await requireLine(hour.agent);
  await transaction(async (tx) => {
    const books = await openBooks(tx.sql, [{ agents: line }]);
    const { status, alertRules } = books.agent(hour.agent);
    const recent = await readRecentSpend(tx.sql, hour);
    if (alertRules.spikeFactor === null || !isSpike(hour.spent, recent, alertRules)) return;

    const pauses = alertRules.pauseOnSpike && status === "active";
    const alert = spikeAlert(hour, recent, alertRules.spikeFactor, pauses);
    if ((await recordAlerts(tx.sql, [alert], books.now)) === 0 || !pauses) return;
    pauseIn(books, hour.agent, SYSTEM, alert.message);
    await saveBooks(tx.sql, books);
  });
}

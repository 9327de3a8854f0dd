import { LRUCache } from "lru-cache";
import { type AlertRulesView, fromAlertRulesView } from "@/lib/contracts/alerts";
import { fromMandateView, type MandateView } from "@/lib/contracts/mandates";
import type { AlertRules } from "@/lib/domain/alerts";
import type { Controls } from "@/lib/domain/evaluate";
import type { Mandate } from "@/lib/domain/mandate";
import type { Nanos } from "@/lib/domain/money";
import type { AgentStatus } from "@/lib/domain/standing";
import type { Totals } from "@/lib/domain/totals";
import { type Period, PERIODS } from "@/lib/domain/windows";
import type { Sql } from "@/lib/platform/sql";
import { optionalStoredNanos } from "../decision-rows";

/** An agent's or merchant's money and counters. */
export interface Account {
  readonly name: string;
  readonly closed: boolean;
  readonly balance: Nanos | null;
  /** The balance just after the last top-up, less withdrawals since. */
  readonly funded: Nanos;
  readonly earnings: Nanos;
  readonly totals: Totals;
  readonly queuedCount: number;
}

export interface Agent {
  readonly handle: string;
  readonly status: AgentStatus;
  readonly statusNote: string | null;
  readonly team: boolean;
  /** Its parent first, then each one up to the root. */
  readonly ancestors: readonly string[];
  /** Its parent created it, and no admin. */
  readonly delegated: boolean;
  readonly mandate: Mandate | null;
  readonly mandateVersion: number | null;
  readonly alertRules: AlertRules;
  /** The keys that have not been ended, by id, each with the end of its grace period if it has one. */
  readonly keys: Readonly<Record<string, string | null>>;
  readonly createdAt: Date;
  readonly revokedAt: Date | null;
}

type StoredWindows = Partial<
  Record<Period, { startsAt: number; endsAt: number; used: string; held: string; unnamedRunUsed: string }>
>;

interface AccountRow extends Controls, Omit<Agent, "handle" | "mandate" | "alertRules" | "keys"> {
  name: string;
  closed: boolean;
  balance: string | null;
  funded: string;
  earnings: string;
  used: string;
  held: string;
  windows: StoredWindows;
  queuedCount: number;
  handle: string | null;
  rules: string | null;
  alertRules: AlertRulesView | null;
  keys: Agent["keys"] | null;
}

const READ = {
  name: "read-accounts",
  text: `
    SELECT a.name, a.closed, a.balance::text, a.funded::text, a.earnings::text, a.used::text, a.held::text,
      a.windows, a.queued_count AS "queuedCount",
      g.handle, g.status, g.status_note AS "statusNote", g.team, g.ancestors,
      g.created_by_key IS NOT NULL AS delegated, g.mandate_version AS "mandateVersion",
      g.created_at AS "createdAt", g.revoked_at AS "revokedAt", m.rules::text, g.alert_rules AS "alertRules",
      (SELECT json_object_agg(k.id, k.expires_at) FROM api_keys k
        WHERE k.kind = 'agent' AND k.owner = g.handle AND NOT k.ended) AS keys,
      (SELECT frozen FROM controls) AS frozen, (SELECT review_all FROM controls) AS "reviewAll"
    FROM accounts a
    LEFT JOIN agents g ON g.account = a.name
    LEFT JOIN mandate_versions m ON m.agent = g.handle AND m.version = g.mandate_version
    WHERE a.name = ANY($1::text[])`,
};

const MAX_REMEMBERED_MANDATE_CHARACTERS = 8_000_000;

// Every batch reads its agents' mandates. These are remembered by their text, so none can be stale.
const mandates = new LRUCache<string, Mandate>({
  maxSize: MAX_REMEMBERED_MANDATE_CHARACTERS,
  sizeCalculation: (_, rules) => rules.length,
  memoMethod: (rules) => fromMandateView(JSON.parse(rules) as MandateView),
});

export interface AccountsRead {
  accounts: Account[];
  agents: Agent[];
  controls: Controls;
}

export async function readAccounts(sql: Sql, names: readonly string[]): Promise<AccountsRead> {
  const rows = await sql<AccountRow>(READ, [names]);
  return {
    accounts: rows.map(toAccount),
    agents: rows.flatMap((row) => (row.handle === null ? [] : toAgent(row.handle, row))),
    // If the switches' row were ever lost, nothing would be approved.
    controls: { frozen: rows[0]?.frozen ?? true, reviewAll: rows[0]?.reviewAll ?? true },
  };
}

function toAccount(row: AccountRow): Account {
  const windows: Totals["windows"] = {};
  for (const period of PERIODS) {
    const stored = row.windows[period];
    if (!stored) continue;
    const { startsAt, endsAt, used, held, unnamedRunUsed } = stored;
    windows[period] = {
      startsAt,
      endsAt,
      used: BigInt(used),
      held: BigInt(held),
      unnamedRunUsed: BigInt(unnamedRunUsed),
    };
  }
  return {
    name: row.name,
    closed: row.closed,
    balance: optionalStoredNanos(row.balance),
    funded: BigInt(row.funded),
    earnings: BigInt(row.earnings),
    totals: { used: BigInt(row.used), held: BigInt(row.held), windows },
    queuedCount: row.queuedCount,
  };
}

function toAgent(handle: string, row: AccountRow): Agent {
  const { status, statusNote, team, ancestors, delegated, mandateVersion, createdAt, revokedAt } = row;
  const mandate = row.rules === null ? null : mandates.memo(row.rules);
  const keys = row.keys ?? {};
  return {
    handle,
    status,
    statusNote,
    team,
    ancestors,
    delegated,
    mandate,
    mandateVersion,
    alertRules: fromAlertRulesView(row.alertRules),
    keys,
    createdAt,
    revokedAt,
  };
}

export function accountRow({ name, closed, balance, funded, earnings, totals, queuedCount }: Account) {
  const windows: StoredWindows = {};
  for (const period of PERIODS) {
    const window = totals.windows[period];
    if (!window) continue;
    const { startsAt, endsAt, used, held, unnamedRunUsed } = window;
    windows[period] = {
      startsAt,
      endsAt,
      used: `${used}`,
      held: `${held}`,
      unnamedRunUsed: `${unnamedRunUsed}`,
    };
  }
  return {
    name,
    closed,
    balance: balance?.toString(),
    funded: funded.toString(),
    earnings: earnings.toString(),
    used: totals.used.toString(),
    held: totals.held.toString(),
    windows,
    queued_count: queuedCount,
  };
}

export function agentRow({ handle, status, statusNote, mandateVersion, revokedAt }: Agent) {
  return { handle, status, status_note: statusNote, mandate_version: mandateVersion, revoked_at: revokedAt };
}

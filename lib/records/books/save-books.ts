import { sendSignals } from "@/lib/platform/signals";
import type { Sql } from "@/lib/platform/sql";
import { recordAudit } from "../audit-log";
import { decisionRow } from "../decision-rows";
import { attemptRow } from "../idempotency";
import { entryRow } from "../ledger";
import { recordEvents } from "../outbox";
import { noteForSealing, sealed } from "../seal-backlog";
import { accountRow } from "./accounts";
import type { Books } from "./books";
import { saveAlerts } from "./save-alerts";

/** All that an ordinary batch of payments writes, in one statement. */
const WRITE = {
  name: "write-books",
  text: `
    WITH new_decisions AS (
      INSERT INTO decisions SELECT * FROM json_populate_recordset(NULL::decisions, $1::json) RETURNING id
    ), new_entries AS (
      INSERT INTO ledger_entries
        (kind, from_account, to_account, amount, agent, decision_id, counted, charged_at, run_id, created_at)
      SELECT kind, from_account, to_account, amount, agent, decision_id, counted, charged_at, run_id, created_at
      FROM json_populate_recordset(NULL::ledger_entries, $2::json) RETURNING id
    ), noted AS (
      ${noteForSealing("new_decisions", "new_entries")}
    ), new_attempts AS (
      INSERT INTO idempotency_keys SELECT * FROM json_populate_recordset(NULL::idempotency_keys, $3::json)
    ), runs AS (
      INSERT INTO run_totals SELECT * FROM json_populate_recordset(NULL::run_totals, $4::json)
      ON CONFLICT (agent, run_id) DO UPDATE SET used = excluded.used
    )
    UPDATE accounts a
    SET (closed, balance, funded, earnings, used, held, windows, queued_count) =
      (n.closed, n.balance, n.funded, n.earnings, n.used, n.held, n.windows, n.queued_count)
    FROM json_populate_recordset(NULL::accounts, $5::json) n WHERE a.name = n.name`,
};

const UPDATE_DECISIONS = {
  name: "update-decisions",
  text: sealed(`
    UPDATE decisions d
    SET (status, state, settled_amount, refunded_amount, context, details, warnings, approvals_needed, reviews,
        mandate_version, remaining, balance, funder, from_earnings, charged_at, expires_at, claimed_at, updated_at) =
      (n.status, n.state, n.settled_amount, n.refunded_amount, n.context, n.details, n.warnings, n.approvals_needed,
        n.reviews, n.mandate_version, n.remaining, n.balance, n.funder, n.from_earnings, n.charged_at, n.expires_at,
        n.claimed_at, n.updated_at)
    FROM json_populate_recordset(NULL::decisions, $1::json) n WHERE d.id = n.id RETURNING d.id`),
};

const UPDATE_AGENTS = {
  text: `
    UPDATE agents a
    SET (status, status_note, mandate_version, revoked_at) = (n.status, n.status_note, n.mandate_version, n.revoked_at)
    FROM json_populate_recordset(NULL::agents, $1::json) n WHERE a.handle = n.handle`,
};

/** The last statement goes through `finish`, so that a caller can send its COMMIT in the same round trip. */
export async function saveBooks(sql: Sql, books: Books, finish: Sql = sql): Promise<void> {
  const decisions = [...books.decisions.changed.values()];
  const stored = decisions.filter(({ id }) => books.decisions.read.has(id));
  const agents = [...books.agents.changed.values()].map(
    ({ handle, status, statusNote, mandateVersion, revokedAt }) => ({
      handle,
      status,
      status_note: statusNote,
      mandate_version: mandateVersion,
      revoked_at: revokedAt,
    }),
  );

  if (stored.length > 0) await sql(UPDATE_DECISIONS, [JSON.stringify(stored.map(decisionRow))]);
  if (agents.length > 0) await sql(UPDATE_AGENTS, [JSON.stringify(agents)]);
  for (const write of books.otherWrites) await write(sql);
  await recordAudit(sql, ...books.audit);
  await recordEvents(sql, ...books.events);
  await saveAlerts(sql, books);
  await sendSignals(sql, books.signals);

  const at = books.now.toISOString();
  const tables = [
    decisions.filter(({ id }) => !books.decisions.read.has(id)).map(decisionRow),
    books.entries.map((entry) => entryRow(entry, at)),
    [...books.attempts.changed.values()].map((attempt) => attemptRow(attempt, at)),
    [...books.runs.changed.values()].map(({ agent, runId, used }) => ({
      agent,
      run_id: runId,
      used: `${used}`,
    })),
    [...books.accounts.changed.values()].map(accountRow),
  ];
  await finish(
    WRITE,
    tables.map((rows) => JSON.stringify(rows)),
  );
}

import type { Sql, Statement } from "@/lib/platform/sql";
import { noteForSealing } from "../seal-backlog";

const rowsOf = (table: string, rows: string) => `json_populate_recordset(NULL::${table}, ${rows}::json)`;

/** How each kind of row is stored, given the parameter that holds them. Those that return ids are sealed. */
const WRITES = {
  newDecisions: (rows: string) =>
    `INSERT INTO decisions SELECT * FROM ${rowsOf("decisions", rows)} RETURNING id`,

  changedDecisions: (rows: string) => `
    UPDATE decisions d
    SET (status, state, settled_amount, refunded_amount, context, details, warnings, approvals_needed, reviews,
        mandate_version, remaining, balance, funder, from_earnings, charged_at, expires_at, claimed_at, updated_at) =
      (n.status, n.state, n.settled_amount, n.refunded_amount, n.context, n.details, n.warnings, n.approvals_needed,
        n.reviews, n.mandate_version, n.remaining, n.balance, n.funder, n.from_earnings, n.charged_at, n.expires_at,
        n.claimed_at, n.updated_at)
    FROM ${rowsOf("decisions", rows)} n WHERE d.id = n.id RETURNING d.id`,

  entries: (rows: string) => `
    INSERT INTO ledger_entries
      (kind, from_account, to_account, amount, agent, decision_id, counted, charged_at, run_id, created_at)
    SELECT kind, from_account, to_account, amount, agent, decision_id, counted, charged_at, run_id, created_at
    FROM ${rowsOf("ledger_entries", rows)} RETURNING id`,

  attempts: (rows: string) =>
    `INSERT INTO idempotency_keys SELECT * FROM ${rowsOf("idempotency_keys", rows)}`,

  runs: (rows: string) => `
    INSERT INTO run_totals SELECT * FROM ${rowsOf("run_totals", rows)}
    ON CONFLICT (agent, run_id) DO UPDATE SET used = excluded.used`,

  accounts: (rows: string) => `
    UPDATE accounts a
    SET (closed, balance, funded, earnings, used, held, windows, queued_count) =
      (n.closed, n.balance, n.funded, n.earnings, n.used, n.held, n.windows, n.queued_count)
    FROM ${rowsOf("accounts", rows)} n WHERE a.name = n.name`,

  agents: (rows: string) => `
    UPDATE agents a
    SET (status, status_note, mandate_version, revoked_at) = (n.status, n.status_note, n.mandate_version, n.revoked_at)
    FROM ${rowsOf("agents", rows)} n WHERE a.handle = n.handle`,
};

type Kind = keyof typeof WRITES;
const KINDS = Object.keys(WRITES) as Kind[];
const SEALED: readonly Kind[] = ["changedDecisions", "newDecisions", "entries"];

const statements = new Map<string, Statement>();

/** One statement stores them all. It names only the tables that have rows, since opening one has a cost. */
export function writeRows(sql: Sql, rows: Record<Kind, readonly object[]>): Promise<unknown> {
  const kinds = KINDS.filter((kind) => rows[kind].length > 0);
  const name = `write-books-${kinds.map((kind) => KINDS.indexOf(kind)).join("")}`;
  const statement = statements.get(name) ?? { name, text: textFor(kinds) };
  statements.set(name, statement);
  return sql(
    statement,
    kinds.map((kind) => JSON.stringify(rows[kind])),
  );
}

function textFor(kinds: readonly Kind[]): string {
  const writes = kinds.map((kind, index) => `"${kind}Written" AS (${WRITES[kind](`$${index + 1}`)})`);
  const sealed = SEALED.filter((kind) => kinds.includes(kind)).map((kind) => `"${kind}Written"`);
  const last = sealed.length > 0 ? noteForSealing(...sealed) : "SELECT true";
  return writes.length > 0 ? `WITH ${writes.join(", ")} ${last}` : last;
}

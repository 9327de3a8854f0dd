// The exact text of each record that is hashed, which is also its line in a bundle. PostgreSQL writes it, so
// that sealing moves no rows through Node.
//
// Sealed digests depend on every byte, for good. Columns are listed one by one, so a new column changes
// nothing. To seal one, add a format beside this one, and keep this for the blocks that name it.

const time = (column: string) => `to_char(r.${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
const amount = (column: string) => `(r.${column} * 0.000000001)::text`;

interface Form {
  table: string;
  /** SQL for the row's key, given a record's id. It is null for an id of another kind. */
  keyOf(id: string): string;
  fields: Record<string, string>;
  /** For a record that changes over time: when it last did, and the fields that never may. */
  changes?: { at: string; fixed: Record<string, string> };
}

const withPrefix = (prefix: string) => (id: string) =>
  `CASE WHEN starts_with(${id}, '${prefix}_') THEN ${id} END`;

const REQUEST = {
  agent: "r.agent",
  amount: amount("amount"),
  to: "r.counterparty",
  purpose: "r.purpose",
  runId: "r.run_id",
  hold: "r.hold",
  origin: "r.origin",
  metadata: "r.metadata",
  createdAt: time("created_at"),
};

const FORMS: Record<string, Form> = {
  decision: {
    table: "decisions",
    keyOf: withPrefix("dec"),
    changes: { at: "r.updated_at", fixed: REQUEST },
    fields: {
      ...REQUEST,
      status: "r.status",
      state: "r.state",
      settledAmount: amount("settled_amount"),
      refundedAmount: amount("refunded_amount"),
      mandateVersion: "r.mandate_version",
      details: "r.details",
      warnings: "r.warnings",
      queuedFor: "r.queued_for",
      approvalsNeeded: "r.approvals_needed",
      reviews: "r.reviews",
      context: "r.context",
      remaining: amount("remaining"),
      balance: amount("balance"),
      funder: "r.funder",
      fromEarnings: amount("from_earnings"),
      chargedAt: time("charged_at"),
      expiresAt: time("expires_at"),
      claimedAt: time("claimed_at"),
      updatedAt: time("updated_at"),
    },
  },
  entry: {
    table: "ledger_entries",
    keyOf: (id) => `CASE WHEN ${id} ~ '^[0-9]{1,18}$' THEN ${id}::bigint END`,
    fields: {
      kind: "r.kind",
      from: "r.from_account",
      to: "r.to_account",
      amount: amount("amount"),
      agent: "r.agent",
      decisionId: "r.decision_id",
      counted: amount("counted"),
      chargedAt: time("charged_at"),
      runId: "r.run_id",
      createdAt: time("created_at"),
    },
  },
  mandate: {
    table: "mandate_versions",
    keyOf: withPrefix("mnd"),
    fields: {
      agent: "r.agent",
      version: "r.version",
      rules: "r.rules",
      by: "r.made_by",
      createdAt: time("created_at"),
    },
  },
  audit: {
    table: "audit_records",
    keyOf: withPrefix("aud"),
    fields: {
      action: "r.action",
      actorKind: "r.actor_kind",
      actorId: "r.actor_id",
      actorName: "r.actor_name",
      target: "r.target",
      detail: "r.detail",
      createdAt: time("created_at"),
    },
  },
};

function selectRecords(type: string, { table, fields, changes }: Form): string {
  const columns = Object.entries({ type: `'${type}'`, id: "r.id::text", ...fields });
  const fixed = changes && Object.keys(changes.fixed).map((name) => `line."${name}"`);
  return `
    SELECT r.id::text COLLATE "C" AS id, row_to_json(line)::text AS line,
      ${fixed ? `json_build_array(${fixed.join(", ")})::text` : "NULL"} AS request,
      r.created_at, ${changes?.at ?? "r.created_at"} AS changed_at
    FROM ${table} r, LATERAL (SELECT ${columns.map(([name, value]) => `${value} AS "${name}"`).join(", ")} OFFSET 0) AS line`;
}

/** SQL for every record: (id, line, request, created_at, changed_at). Only a decision has a `request`. */
export const ALL_RECORDS = Object.entries(FORMS)
  .map(([type, form]) => selectRecords(type, form))
  .join(" UNION ALL ");

/** The same for one id, to be joined laterally. The limit keeps the look-up on its index. */
export function recordWithId(id: string): string {
  const lookUps = Object.entries(FORMS).map(
    ([type, form]) => `${selectRecords(type, form)} WHERE r.id = ${form.keyOf(id)}`,
  );
  return `(${lookUps.join(" UNION ALL ")} LIMIT 1)`;
}

const sha256 = (text: string) => `sha256(convert_to(${text}, 'UTF8'))`;

export const digestOf = (record: string) => `encode(${sha256(`${record}.line`)}, 'base64')`;

/** Every seal of one decision must agree on this, so a later state cannot bring an altered request with it. */
export const requestDigestOf = (record: string) =>
  `encode(substr(${sha256(`${record}.request`)}, 1, 15), 'base64')`;

/** SQL for a record's line in a block. One that was gone before it could be sealed has its id alone. */
export const sealOf = (id: string, record: string) =>
  `concat_ws(' ', ${id}, ${digestOf(record)}, ${requestDigestOf(record)})`;

/** SQL for a block's seals, as a table `s (seal, position)`. */
export const sealsIn = (block: string) =>
  `string_to_table(${block}.seals, E'\\n') WITH ORDINALITY AS s (seal, position)`;
export const SEALED_ID = "split_part(s.seal, ' ', 1)";

export const UNSEALED_IDS = `SELECT DISTINCT unnest(record_ids) COLLATE "C" AS id FROM seal_backlog`;

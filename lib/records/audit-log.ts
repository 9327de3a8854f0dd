import type { Actor } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import type { Sql } from "@/lib/platform/sql";
import { sealed } from "./seal-backlog";

export interface AuditEntry {
  /** noun.verb, in the past tense: agent.created */
  action: `${string}.${string}`;
  by: Actor;
  /** What it was done to: agent:HANDLE, user:EMAIL, or an id. */
  target: string;
  /** Never a secret. */
  detail?: JsonObject;
}

const INSERT = {
  text: sealed(
    "INSERT INTO audit_records SELECT * FROM json_populate_recordset(NULL::audit_records, $1::json) RETURNING id",
  ),
};

/** Call it in the transaction that makes the change. */
export async function recordAudit(sql: Sql, ...entries: AuditEntry[]): Promise<void> {
  if (entries.length === 0) return;
  const at = now();
  const rows = entries.map(({ action, by, target, detail = {} }) => ({
    id: newId("aud", at),
    action,
    actor_kind: by.kind,
    actor_id: by.id,
    actor_name: by.name,
    target,
    detail,
    created_at: at,
  }));
  await sql(INSERT, [JSON.stringify(rows)]);
}

/** An actor as records show it, without its role. */
export function signatureOf({ kind, id, name }: Actor) {
  return { kind, id, name };
}

/** The fields that an edit changed, each with its old and new value. */
export function changesBetween(before: JsonObject, after: JsonObject): JsonObject {
  const changed = Object.entries(after).filter(
    ([name, to]) => JSON.stringify(before[name]) !== JSON.stringify(to),
  );
  return Object.fromEntries(changed.map(([name, to]) => [name, { from: before[name] ?? null, to }]));
}

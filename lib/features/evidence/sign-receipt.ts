import { OutlayError } from "@/lib/contracts/errors";
import type { Receipt, ReceiptClaims } from "@/lib/contracts/evidence";
import { fromMandateView, type MandateView, toMandateView } from "@/lib/contracts/mandates";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { pool } from "@/lib/platform/database";
import { settings } from "@/lib/platform/settings";
import { inSnapshot } from "@/lib/platform/snapshot";
import type { Sql } from "@/lib/platform/sql";
import { toDecisionView } from "@/lib/records/decision-view";
import { getDecision } from "../decisions/read-decisions";
import { recordWithId, sealOf } from "./canonical-form";
import { signingKeys } from "./signing-keys";
import { sign } from "./statements";

const READ_MANDATE = { text: "SELECT id, rules FROM mandate_versions WHERE agent = $1 AND version = $2" };

// A record is sealed moments after it changes, so its block is among the first that are newer than it.
const FIND_SEAL = {
  text: `
    WITH record AS MATERIALIZED (
      SELECT ${sealOf("id", "found")} AS seal, created_at, changed_at FROM ${recordWithId("$1::text")} AS found
    )
    SELECT EXISTS (SELECT FROM seal_backlog WHERE $1 = ANY (record_ids)) AS waiting, (
      SELECT number::float8 FROM evidence_blocks
      WHERE newest_at >= changed_at AND oldest_at <= created_at AND strpos(seals, seal) > 0
      ORDER BY newest_at LIMIT 1
    ) AS block
    FROM record`,
};

/** Signed when it is asked for, so that paying does no signing. */
export async function signReceipt(by: Actor, id: string): Promise<Receipt> {
  const claims = await inSnapshot(({ sql }) => readClaims(sql, by, id), pool());
  const [signer] = await signingKeys();
  return { jws: await sign(signer, "receipt", claims), keyId: signer.keyId, claims };
}

async function readClaims(sql: Sql, by: Actor, id: string): Promise<ReceiptClaims> {
  const view = toDecisionView(await getDecision(by, id, sql));
  const { agent, amount, to, purpose, runId, hold, origin, metadata, createdAt } = view;
  const { status, state, reasons, details, warnings, settledAmount, refundedAmount, updatedAt } = view;
  return {
    iss: settings().url,
    sub: id,
    iat: Math.floor(now().getTime() / 1000),
    request: { agent, amount, to, purpose, runId, hold, origin, metadata, createdAt },
    mandate: view.mandateVersion === null ? null : await readMandate(sql, agent, view.mandateVersion),
    verdict: { status, state, reasons, details, warnings, settledAmount, refundedAmount, updatedAt },
    reviews: view.reviews,
    block: await requireIntact(sql, id, "This decision"),
  };
}

async function readMandate(sql: Sql, agent: string, version: number) {
  const [row] = await sql<{ id: string; rules: Partial<MandateView> }>(READ_MANDATE, [agent, version]);
  const name = `Version ${version} of ${agent}'s mandate`;
  if (!row) throw notAsSealed(name);
  await requireIntact(sql, row.id, name);
  return { version, rules: toMandateView(fromMandateView(row.rules)) };
}

/** Gives the record's block, or null while it waits for one. A signature must not vouch for an edited row. */
async function requireIntact(sql: Sql, id: string, name: string): Promise<number | null> {
  const [seal] = await sql<{ waiting: boolean; block: number | null }>(FIND_SEAL, [id]);
  if (!seal || (seal.block === null && !seal.waiting)) throw notAsSealed(name);
  return seal.block;
}

function notAsSealed(name: string): OutlayError {
  const message = `${name} does not match the hash chain, so no receipt is signed. "outlay verify" says what changed.`;
  return new OutlayError("conflict", message);
}

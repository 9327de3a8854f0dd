import { now } from "@/lib/platform/clock";
import { sql } from "@/lib/platform/sql";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { recordWithId, sealOf } from "./canonical-form";
import { signingKeys } from "./signing-keys";
import { FORMAT, hashOf, sign, type Signer } from "./statements";

/** A block is full at this many. It may hold a few more, since a note is never split. */
const RECORDS_PER_BLOCK = 2000;
/** Bounds one sweep, so that a long backlog holds up neither a start nor a stop. */
const MAX_BLOCKS_AT_ONCE = 50;
/** A process that freezes in its turn loses it after this long. */
const IDLE_TIMEOUT_MS = 10_000;

const ANY_NOTE = { text: "SELECT true FROM seal_backlog ORDER BY id LIMIT 1" };

const TAKE_TURN = {
  text: `
    SELECT pg_advisory_xact_lock(hashtext('outlay evidence chain'))::text, set_config('jit', 'off', true),
      set_config('idle_in_transaction_session_timeout', '${IDLE_TIMEOUT_MS}', true)`,
};

// One statement takes the notes and reads their records, so a decision that changes again has a note left.
const TAKE_RECORDS = {
  text: `
    WITH oldest AS (
      SELECT id, sum(size) OVER (ORDER BY id) - size AS records_before
      FROM (
        SELECT id, coalesce(cardinality(record_ids), 0) AS size FROM seal_backlog ORDER BY id LIMIT ${RECORDS_PER_BLOCK}
      ) AS notes
    ),
    taken AS (
      DELETE FROM seal_backlog WHERE id = ANY (ARRAY (SELECT id FROM oldest WHERE records_before < ${RECORDS_PER_BLOCK}))
      RETURNING id, record_ids
    ),
    noted AS (
      SELECT record_id COLLATE "C", max(ARRAY[id, position]) AS place
      FROM taken, unnest(record_ids) WITH ORDINALITY AS ids (record_id, position) GROUP BY 1
    )
    SELECT string_agg(${sealOf("record_id", "record")}, E'\\n' ORDER BY place) AS seals,
      min(least(created_at, changed_at)) AS "oldestAt", max(greatest(created_at, changed_at)) AS "newestAt",
      (SELECT sum(cardinality(record_ids)) >= ${RECORDS_PER_BLOCK} FROM taken) AS full
    FROM noted LEFT JOIN LATERAL ${recordWithId("record_id")} AS record ON true`,
};

export const LAST_BLOCK = {
  text: `
    SELECT number::float8 AS block, checkpoint, sealed_at AS "sealedAt"
    FROM evidence_blocks ORDER BY number DESC LIMIT 1`,
};
export type LastBlock = { block: number; checkpoint: string; sealedAt: Date };

const ADD_BLOCK = {
  text: `
    INSERT INTO evidence_blocks (number, seals, checkpoint, sealed_at, oldest_at, newest_at)
    VALUES ($1, $2, $3, $4::timestamptz, $5::timestamptz, $6::timestamptz)`,
};

type Taken = { seals: string | null; oldestAt: Date | null; newestAt: Date | null; full: boolean };

/** Seals what has been committed. Processes take turns, and a note is deleted by the commit that seals it. */
export async function sealBacklog(): Promise<void> {
  if ((await sql(ANY_NOTE)).length === 0) return;
  const [signer] = await signingKeys();
  for (let blocks = 0; blocks < MAX_BLOCKS_AT_ONCE; blocks++) {
    if (!(await transaction((tx) => sealBlock(tx, signer)))) return;
  }
}

/** True if the block was full, so that more may be waiting. */
async function sealBlock(tx: Transaction, signer: Signer): Promise<boolean> {
  await tx.sql(TAKE_TURN);
  const [taken] = await tx.sql<Taken>(TAKE_RECORDS);
  if (!taken?.seals) return false;

  const [last] = await tx.sql<LastBlock>(LAST_BLOCK);
  const block = (last?.block ?? 0) + 1;
  const at = now();
  const sealedAt = at.toISOString();
  const oldestAt = (taken.oldestAt ?? at).toISOString();
  const newestAt = (taken.newestAt ?? at).toISOString();
  const checkpoint = await sign(signer, "checkpoint", {
    format: FORMAT,
    block,
    previous: last ? hashOf(last.checkpoint) : null,
    seals: hashOf(taken.seals),
    sealedAt,
    oldestAt,
    newestAt,
  });
  await tx.sql(ADD_BLOCK, [block, taken.seals, checkpoint, sealedAt, oldestAt, newestAt]);
  return taken.full;
}

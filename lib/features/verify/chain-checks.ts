import {
  ALL_RECORDS,
  digestOf,
  requestDigestOf,
  SEALED_ID,
  sealsIn,
  UNSEALED_IDS,
} from "../evidence/canonical-form";
import { readSigningKeys } from "../evidence/signing-keys";
import { type PublicKeys, readSigned } from "../evidence/statements";
import { checkLink, type Link, missingBlocks } from "./chain-links";
import { type Check, sqlCheck } from "./check";

const BLOCKS_AT_ONCE = 200;
const TIMES = ["sealedAt", "oldestAt", "newestAt"] as const;

const BLOCKS = `
  SELECT number::float8 AS block, checkpoint, encode(sha256(convert_to(seals, 'UTF8')), 'hex') AS "sealsHash",
    sealed_at AS "sealedAt", oldest_at AS "oldestAt", newest_at AS "newestAt"
  FROM evidence_blocks ORDER BY number`;
type BlockRow = Link & { sealsHash: string } & Record<(typeof TIMES)[number], Date>;

export interface Trust {
  /** The default is the installation's own keys. */
  keys?: PublicKeys | undefined;
  /** One that was saved earlier, which the chain must still hold. */
  checkpoint?: string | undefined;
}

const chain = (trust: Trust): Check => ({
  name: "chain",
  title: "The chain is unbroken, and every checkpoint is signed",
  async *run({ sql, stream }, onProgress) {
    const keys = trust.keys ?? new Map((await readSigningKeys(sql)).map((key) => [key.keyId, key.publicKey]));
    let before: Link | undefined;
    let holdsSaved = false;
    for await (const row of stream<BlockRow>(BLOCKS, [], BLOCKS_AT_ONCE)) {
      const expected = (before?.block ?? 0) + 1;
      if (row.block > expected) yield missingBlocks(expected, row.block - 1);

      const { statement, faults } = await checkLink(keys, row, before);
      if (statement && statement.block !== row.block) {
        faults.push(`it was moved, since its checkpoint is that of block ${statement.block}`);
      } else if (statement && TIMES.some((time) => Date.parse(statement[time]) !== Number(row[time]))) {
        faults.push("its times are not the ones that its checkpoint signed");
      }
      for (const message of faults) yield { place: `block ${row.block}`, message };
      holdsSaved ||= row.checkpoint === trust.checkpoint;
      before = row;
      onProgress(`block ${row.block}`);
    }

    if (trust.checkpoint === undefined || holdsSaved) return;
    const { statement, fault } = await readSigned(keys, "checkpoint", trust.checkpoint);
    yield statement
      ? { place: `block ${statement.block}`, message: "the saved checkpoint is no longer in the chain" }
      : { place: "the saved checkpoint", message: `it ${fault}` };
  },
});

// What may never change is held against a record's first seal, and the whole of it against its last.
const records = sqlCheck(
  "records",
  "Every decision, entry, mandate and audit record is as it was sealed",
  `WITH seals AS (
    SELECT ${SEALED_ID} AS id, number, split_part(s.seal, ' ', 2) AS digest, nullif(split_part(s.seal, ' ', 3), '') AS request
    FROM evidence_blocks b, ${sealsIn("b")}
  ),
  sealed AS (
    SELECT * FROM (
      SELECT id, number, digest, lead(id) OVER states IS NULL AS is_last, first_value(number) OVER states AS first_number,
        first_value(coalesce(request, digest)) OVER states AS fixed
      FROM seals WINDOW states AS (PARTITION BY id ORDER BY number)
    ) AS ordered WHERE is_last
  ),
  live AS (
    SELECT id, split_part(line, '"', 4) AS type, ${digestOf("record")} AS digest, ${requestDigestOf("record")} AS request
    FROM (${ALL_RECORDS} OFFSET 0) AS record OFFSET 0
  )
  SELECT coalesce(l.type, CASE left(id, 4)
      WHEN 'dec_' THEN 'decision' WHEN 'mnd_' THEN 'mandate' WHEN 'aud_' THEN 'audit' ELSE 'entry' END
    ) || ' ' || id AS place, message
  FROM live l FULL JOIN sealed s USING (id) LEFT JOIN (${UNSEALED_IDS}) AS unsealed USING (id),
    LATERAL (SELECT CASE
      WHEN l.id IS NULL THEN format('it was removed; block %s sealed it', number)
      WHEN s.id IS NULL THEN CASE WHEN unsealed.id IS NULL THEN 'it is in no block, so Outlay did not write it or its block is gone' END
      WHEN coalesce(l.request, l.digest) <> fixed THEN format('it was changed after block %s sealed it', first_number)
      WHEN l.digest <> s.digest AND unsealed.id IS NULL THEN format('it was changed after block %s sealed it', number)
    END) AS found (message)
  WHERE message IS NOT NULL`,
);

export const chainChecks = (trust: Trust): Check[] => [chain(trust), records];

import { invalidField } from "@/lib/contracts/errors";
import type { BundleQuery } from "@/lib/contracts/evidence";
import { startOfDate } from "@/lib/domain/buckets";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import { settings } from "@/lib/platform/settings";
import { openSnapshot, type Snapshot } from "@/lib/platform/snapshot";
import { recordWithId, SEALED_ID, sealOf, sealsIn, UNSEALED_IDS } from "./canonical-form";
import { sealBacklog } from "./seal-records";
import { signingKeys } from "./signing-keys";
import { FORMAT, sign, type Signer } from "./statements";

const BLOCKS_AT_ONCE = 2;

const SINCE = "coalesce($1::timestamptz, '-infinity')";
const UNTIL = "coalesce($2::timestamptz, 'infinity')";
const inRange = (time: string) => `(${time} >= ${SINCE} AND ${time} < ${UNTIL})`;
const RECORD_IN_RANGE = `(${inRange("record.created_at")} OR ${inRange("record.changed_at")})`;

// A decision's later states are sealed in blocks whose oldest record is no newer than it, so those are chosen too.
// A record is withheld only if it has a later state, or is intact and out of range. Any other is expected in the
// bundle, so that one which was edited or deleted in the database fails there as well.
const BLOCKS = `
  WITH chosen AS NOT MATERIALIZED (
    SELECT * FROM evidence_blocks WHERE ${inRange("sealed_at")} OR (oldest_at < ${UNTIL} AND newest_at >= ${SINCE})
  ),
  states AS (
    SELECT ${SEALED_ID} AS id, number, position FROM chosen b, ${sealsIn("b")} WHERE starts_with(s.seal, 'dec_')
    UNION ALL SELECT id, NULL, NULL FROM (${UNSEALED_IDS}) AS unsealed
  ),
  superseded AS (
    SELECT number, array_agg(position) AS positions
    FROM (SELECT *, lead(id) OVER (PARTITION BY id ORDER BY number NULLS LAST) AS later FROM states) AS ordered
    WHERE later IS NOT NULL GROUP BY 1
  )
  SELECT number::float8 AS block, checkpoint, seals, ${inRange("sealed_at")} AS "sealedInRange", contents.*
  FROM (SELECT * FROM chosen LEFT JOIN superseded USING (number) ORDER BY number OFFSET 0) AS b,
    LATERAL (
      SELECT string_agg(line || E'\\n', '' ORDER BY position) FILTER (WHERE NOT withheld) AS lines,
        coalesce(array_agg(position::int ORDER BY position) FILTER (WHERE withheld), '{}') AS withheld,
        bool_and(withheld) AS "allWithheld"
      FROM (
        SELECT position, line, coalesce(
          position = ANY (positions) OR (NOT ${RECORD_IN_RANGE} AND s.seal = ${sealOf("record.id", "record")}), false
        ) AS withheld
        FROM ${sealsIn("b")} LEFT JOIN LATERAL ${recordWithId(SEALED_ID)} AS record ON true OFFSET 0
      ) AS records
    ) AS contents`;

const COUNT_UNSEALED = {
  text: `
    SELECT count(*)::float8 AS count FROM (${UNSEALED_IDS}) AS unsealed, LATERAL ${recordWithId("unsealed.id")} AS record
    WHERE ${RECORD_IN_RANGE}`,
};

interface BlockRow {
  block: number;
  checkpoint: string;
  seals: string;
  sealedInRange: boolean;
  lines: string | null;
  withheld: number[];
  allWithheld: boolean;
}

type Range = [since: string | null, until: string | null];

const lineOf = (fields: object) => `${JSON.stringify(fields)}\n`;

/** A bundle's text, a block at a time. Nothing is read until it is iterated, and ending that frees its snapshot. */
export async function* writeBundle(query: BundleQuery): AsyncGenerator<string> {
  const range = readRange(query);
  await sealBacklog();
  const [signer] = await signingKeys();
  const snapshot = await openSnapshot();
  try {
    yield* writeLines(snapshot, signer, range);
  } finally {
    await snapshot.close();
  }
}

async function* writeLines(snapshot: Snapshot, signer: Signer, range: Range): AsyncGenerator<string> {
  const bundle = newId("bnd");
  const [since, until] = range;
  const heading = {
    format: FORMAT,
    id: bundle,
    iss: settings().url,
    since,
    until,
    exportedAt: now().toISOString(),
  };
  yield lineOf({ type: "bundle", jws: await sign(signer, "bundle", heading) });

  let after = 0;
  for await (const row of snapshot.stream<BlockRow>(BLOCKS, range, BLOCKS_AT_ONCE)) {
    const { block, checkpoint, seals, withheld } = row;
    if (row.allWithheld && !row.sealedInRange) continue;
    const isWhole = withheld.length === 0 && block === after + 1;
    const extract = isWhole ? undefined : await sign(signer, "extract", { bundle, block, after, withheld });
    yield lineOf({ type: "block", checkpoint, seals, extract }) + (row.lines ?? "");
    after = block;
  }

  const [unsealed] = await snapshot.sql<{ count: number }>(COUNT_UNSEALED, range);
  const end = { bundle, lastBlock: after, unsealed: unsealed?.count ?? 0 };
  yield lineOf({ type: "end", jws: await sign(signer, "end", end) });
}

function readRange({ since, until, timeZone }: BundleQuery): Range {
  const [start, end] = [since, until].map((bound) =>
    typeof bound === "string" ? new Date(startOfDate(bound, timeZone)) : bound,
  );
  if (start && end && start >= end) throw invalidField("until", "must be after since");
  return [start?.toISOString() ?? null, end?.toISOString() ?? null];
}

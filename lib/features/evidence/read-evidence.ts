import type { Evidence } from "@/lib/contracts/evidence";
import { type Sql, sql as anyConnection } from "@/lib/platform/sql";
import { LAST_BLOCK, type LastBlock } from "./seal-records";
import { hashOf } from "./statements";

const COUNT_UNSEALED = {
  text: "SELECT coalesce(sum(cardinality(record_ids)), 0)::float8 AS count FROM seal_backlog",
};

export async function getEvidence(sql: Sql = anyConnection): Promise<Evidence> {
  // In this order, so that "none unsealed" never comes with a checkpoint from before they were.
  const [unsealed] = await sql<{ count: number }>(COUNT_UNSEALED);
  const [last] = await sql<LastBlock>(LAST_BLOCK);
  return {
    checkpoint: last
      ? {
          block: last.block,
          hash: hashOf(last.checkpoint),
          sealedAt: last.sealedAt.toISOString(),
          jws: last.checkpoint,
        }
      : null,
    unsealed: unsealed?.count ?? 0,
  };
}

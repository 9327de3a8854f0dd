import type { Snapshot } from "@/lib/platform/snapshot";
import { MAX_PROBLEMS_PER_CHECK, type Problem } from "./report";

export interface Check {
  name: string;
  /** What holds when it passes. */
  title: string;
  run(snapshot: Snapshot, onProgress: (done: string) => void): AsyncIterable<Problem>;
}

/** `problems` selects a `place` and a `message` for each fault, and no row when all is well. */
export function sqlCheck(name: string, title: string, problems: string): Check {
  // Materialised, or the planner would bet on finding the first rows early, and there are usually none.
  const text = `
    WITH problems AS MATERIALIZED (${problems})
    SELECT place, message FROM problems ORDER BY place COLLATE "C", message LIMIT ${MAX_PROBLEMS_PER_CHECK + 1}`;
  return {
    name,
    title,
    async *run({ sql }) {
      yield* await sql<Problem>({ text });
    },
  };
}

/** SQL that spells nano-dollars as the API does. */
export function dollars(nanos: string): string {
  return `regexp_replace(((${nanos}) * 0.000000001)::text, '0{1,7}$', '')`;
}

/** SQL that words a stored figure's disagreement with the ledger. */
export function disagreement(figure: string, stored: string, entries: string): string {
  return `format('%s is stored as %s, but the entries give %s', ${figure}, ${dollars(stored)}, ${dollars(entries)})`;
}

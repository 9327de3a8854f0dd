// A request can name an earlier response in place of sending it. Knowing its size keeps the hold small.
import { DAY_MS, HOUR_MS } from "@/lib/domain/durations";
import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { sql } from "@/lib/platform/sql";

/** As long as OpenAI keeps a response. An id that is forgotten is bounded by the context window. */
const KEEP_MS = 30 * DAY_MS;
const VENDOR_ID = /^[\x21-\x7e]{1,500}$/;

const FIND = {
  name: "find-stored-contexts",
  text: "SELECT id, tokens FROM stored_contexts WHERE agent = $1 AND id = ANY($2::text[])",
};

const SAVE = {
  name: "save-stored-contexts",
  text: `
    INSERT INTO stored_contexts (agent, id, tokens, created_at)
    SELECT $1, id, tokens, $4 FROM unnest($2::text[], $3::int[]) AS given (id, tokens)
    ON CONFLICT (agent, id) DO UPDATE SET tokens = greatest(stored_contexts.tokens, excluded.tokens)`,
};

export async function findStoredTokens(agent: string, ids: string[]): Promise<Map<string, number>> {
  const wanted = ids.filter((id) => VENDOR_ID.test(id));
  const rows = wanted.length > 0 ? await sql<{ id: string; tokens: number }>(FIND, [agent, wanted]) : [];
  return new Map(rows.map(({ id, tokens }) => [id, tokens]));
}

export async function saveStoredTokens(agent: string, tokensById: Map<string, number>): Promise<void> {
  const entries = [...tokensById].filter(([id]) => VENDOR_ID.test(id));
  await sql(SAVE, [agent, entries.map(([id]) => id), entries.map(([, tokens]) => tokens), now()]);
}

export const forgetStoredContexts: Sweep = {
  name: "forget-stored-contexts",
  everyMs: HOUR_MS,
  run: () =>
    sql({ text: "DELETE FROM stored_contexts WHERE created_at < $1" }, [new Date(now().getTime() - KEEP_MS)]),
};

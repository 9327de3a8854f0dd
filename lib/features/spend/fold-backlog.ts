import { STRETCH_MINUTES } from "@/lib/domain/stretches";
import { singleton } from "@/lib/platform/singleton";
import { sql } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";

const MAX_NOTES_PER_FOLD = 5000;
/** Small enough to finish well inside a transaction's time limit on a busy machine. */
const MAX_ENTRIES_PER_FOLD = 5000;

const NEWEST_NOTE = { text: "SELECT max(id)::text AS id FROM spend_backlog" };
const NOTE_LEFT = { text: "SELECT true FROM spend_backlog WHERE id <= $1::bigint ORDER BY id LIMIT 1" };

// Folds take turns, since two at once would update the same sums in different orders.
const TAKE_TURN = {
  text: "SELECT pg_advisory_xact_lock(hashtext('outlay spend rollups'))::text, set_config('jit', 'off', true)",
};

const heldBy = (entry: string) => `
  CASE 'agent:' || ${entry}.agent || '/held'
    WHEN ${entry}.to_account THEN ${entry}.amount WHEN ${entry}.from_account THEN -${entry}.amount ELSE 0
  END`;

// Nothing is counted before such an entry, so the commonest kind needs no look at earlier ones.
const opensPayment = (entry: string) =>
  `${entry}.kind = 'payment' AND ${entry}.from_account NOT LIKE '%/earnings'`;

// The notes are deleted by the statement that adds their entries in, so each entry is added exactly once.
// LIMIT 1 keeps each look-up on its index, whatever the planner believes about a table's size.
const FOLD = {
  text: `
    WITH oldest AS (
      SELECT id, sum(cardinality(entry_ids)) OVER (ORDER BY id) AS entries_so_far
      FROM (SELECT * FROM spend_backlog ORDER BY id LIMIT ${MAX_NOTES_PER_FOLD}) AS notes
    ),
    taken AS (
      DELETE FROM spend_backlog
      WHERE id = ANY (ARRAY (SELECT id FROM oldest WHERE entries_so_far <= ${MAX_ENTRIES_PER_FOLD}))
      RETURNING entry_ids
    ),
    entries AS (
      SELECT CASE WHEN starts_with(e.to_account, 'vendor:') THEN substr(e.to_account, length('vendor:') + 1) COLLATE "C"
          ELSE (SELECT counterparty FROM decisions WHERE id = e.decision_id) END AS counterparty,
        e.agent, e.run_id, e.charged_at, e.counted, ${heldBy("e")} AS held,
        coalesce(earlier.counted, 0) AS counted_before, coalesce(earlier.counted - earlier.held, 0) AS spent_before
      FROM taken, unnest(entry_ids) AS entry_id,
        LATERAL (SELECT * FROM ledger_entries WHERE id = entry_id LIMIT 1) AS e,
        LATERAL (
          SELECT sum(p.counted) AS counted, sum(${heldBy("p")}) AS held
          FROM (SELECT * FROM ledger_entries WHERE decision_id = e.decision_id OFFSET 0) AS p
          WHERE NOT (${opensPayment("e")}) AND p.id < e.id AND p.charged_at = e.charged_at
        ) AS earlier
    ),
    -- A payment is counted by the entry that takes its sum above zero, until one takes it back.
    changes AS (
      SELECT agent, counterparty, run_id, date_bin('15 minutes', charged_at, 'epoch') AS quarter,
        sum(counted - held) AS spent, sum(held) AS held,
        sum((counted_before + counted > 0)::int - (counted_before > 0)::int) AS count,
        sum((spent_before + counted - held > 0)::int - (spent_before > 0)::int) AS paid_count,
        max(charged_at) FILTER (WHERE counted > held) AS last_paid_at
      FROM entries GROUP BY 1, 2, 3, 4
    ),
    paid AS (
      INSERT INTO counterparty_totals AS t
      SELECT agent, counterparty, sum(spent), sum(paid_count), max(last_paid_at) FROM changes GROUP BY 1, 2
      ON CONFLICT (agent, counterparty) DO UPDATE SET
        spent = t.spent + excluded.spent, count = t.count + excluded.count,
        last_paid_at = greatest(t.last_paid_at, excluded.last_paid_at)
    )
    INSERT INTO spend_rollups AS r
    SELECT split, scope, minutes, date_bin(minutes * interval '1 minute', quarter, 'epoch'), name,
      sum(spent), sum(held), sum(count)
    FROM changes,
      unnest((SELECT ancestors FROM agents WHERE handle = agent) || ARRAY[agent::text, ''] COLLATE "C") AS scope,
      unnest(ARRAY[${STRETCH_MINUTES.join(", ")}]) AS minutes,
      LATERAL (VALUES
        ('total', CASE WHEN scope = agent THEN agent ELSE '' END),
        ('counterparty', counterparty),
        ('run', CASE WHEN scope <> '' THEN run_id END)
      ) AS splits (split, name)
    WHERE name IS NOT NULL
    GROUP BY 1, 2, 3, 4, 5
    ON CONFLICT (split, scope, minutes, starts_at, name) DO UPDATE SET
      spent = r.spent + excluded.spent, held = r.held + excluded.held, count = r.count + excluded.count`,
};

const folds = singleton("spend-folds", () => ({
  latest: Promise.resolve(),
  waiting: undefined as Promise<void> | undefined,
}));

/**
 * Brings the rollups up to date with all that was committed before the call. Callers that arrive
 * during a fold share the next one, so a process never spends more than one connection on this.
 */
export function foldBacklog(): Promise<void> {
  folds.waiting ??= folds.latest = folds.latest.then(begin, begin);
  return folds.waiting;
}

async function begin(): Promise<void> {
  folds.waiting = undefined;
  const [newest] = await sql<{ id: string | null }>(NEWEST_NOTE);
  if (!newest?.id) return;
  // Stopping at the newest note seen keeps a busy ledger from holding a reader here for ever.
  do {
    await transaction(async (tx) => {
      await tx.sql(TAKE_TURN);
      await tx.sql(FOLD);
    });
  } while ((await sql(NOTE_LEFT, [newest.id])).length > 0);
}

import { type Check, disagreement, dollars, sqlCheck } from "./check";

/** Each selects (place, amount) for ledger places whose sum is kept in a row. */
const STORED_PLACES = [
  "SELECT name || '/balance', coalesce(balance, 0) FROM accounts",
  "SELECT name || '/earnings', earnings FROM accounts",
];

const STORED = `stored (place, amount) AS (${STORED_PLACES.join(" UNION ALL ")})`;
const NET = `
  net AS (
    SELECT place COLLATE "C", sum(change) AS amount
    FROM ledger_entries, LATERAL (VALUES (to_account, amount), (from_account, -amount)) AS sides (place, change)
    GROUP BY 1
  )`;

/** Where money enters and leaves. These places keep no row. */
const IS_OUTSIDE = "(place LIKE 'outside:%' OR place LIKE 'vendor:%' OR place LIKE 'agent:%/credit')";

/** SQL for an entry's change to what its agent has on hold. */
export const HELD_CHANGE = `
  CASE 'agent:' || agent || '/held' WHEN to_account THEN amount WHEN from_account THEN -amount ELSE 0 END`;

const zeroSum = sqlCheck(
  "zero_sum",
  "The ledger sums to zero",
  `WITH ${STORED}, ${NET},
  sums AS (
    SELECT (SELECT coalesce(-sum(amount), 0) FROM net WHERE ${IS_OUTSIDE}) AS came_in,
      (SELECT coalesce(sum(amount), 0) FROM stored) +
      (SELECT coalesce(sum(held), 0) FROM accounts JOIN agents ON account = name WHERE parent IS NULL) AS kept
  )
  SELECT 'ledger' AS place,
    format('the accounts have %s, but the entries leave %s in them', ${dollars("kept")}, ${dollars("came_in")}) AS message
  FROM sums WHERE kept <> came_in`,
);

const balances = sqlCheck(
  "balances",
  "Balances and earnings match the entries",
  `WITH ${STORED}, ${NET}
  SELECT place, CASE
    WHEN s.amount IS NULL THEN format('the entries leave %s here, but there is no such account', ${dollars("n.amount")})
    ELSE ${disagreement("'it'", "s.amount", "coalesce(n.amount, 0)")} END AS message
  FROM stored s FULL JOIN net n USING (place)
  WHERE coalesce(s.amount, 0) <> coalesce(n.amount, 0) AND NOT ${IS_OUTSIDE} AND place NOT LIKE 'agent:%/held'`,
);

const funding = sqlCheck(
  "funding",
  "The level that low-balance alerts measure from matches the top-ups",
  `WITH latest AS (SELECT to_account AS pocket, max(id) AS id FROM ledger_entries WHERE kind = 'top_up' GROUP BY 1),
  rebuilt AS (
    SELECT pocket, greatest(sum(change), 0) AS amount
    FROM ledger_entries e
      CROSS JOIN LATERAL (VALUES (to_account, amount), (from_account, -amount)) AS sides (pocket, change)
      JOIN latest USING (pocket)
    WHERE e.id <= latest.id OR kind = 'withdrawal' GROUP BY 1
  )
  SELECT name AS place, ${disagreement("'the funded level'", "funded", "coalesce(amount, 0)")} AS message
  FROM accounts LEFT JOIN rebuilt ON pocket = name || '/balance'
  WHERE name LIKE 'agent:%' AND funded <> coalesce(amount, 0)`,
);

/** SQL for the prepaid balance that the decision `d` fills or draws on. */
const PREPAID = "('prepaid:' || split_part(d.counterparty, ':', 2) || ':' || d.agent || '/balance')";

const entries = sqlCheck(
  "entries",
  "Each entry agrees with its decision",
  `SELECT 'entry ' || e.id AS place, message
  FROM ledger_entries e LEFT JOIN decisions d ON d.id = e.decision_id,
    LATERAL (SELECT CASE
      WHEN e.decision_id IS NULL THEN CASE WHEN e.counted <> 0 THEN 'it counts against limits, but has no decision' END
      WHEN d.id IS NULL THEN format('its decision %s does not exist', e.decision_id)
      WHEN (e.agent, e.run_id) IS DISTINCT FROM (d.agent, d.run_id) THEN format('its agent or run is not that of %s', d.id)
      WHEN d.origin = 'draw' AND (e.kind, e.from_account, e.to_account) NOT IN (
          ('draw', ${PREPAID}, d.counterparty || '/earnings'), ('refund', d.counterparty || '/earnings', ${PREPAID}))
        THEN format('it moves money from %s to %s, but %s is a draw on %s', e.from_account, e.to_account, d.id, ${PREPAID})
      WHEN e.kind IN ('payment', 'settlement', 'overrun') AND CASE d.origin
          WHEN 'prepayment' THEN e.to_account <> ${PREPAID}
          ELSE e.to_account NOT IN ('vendor:' || d.counterparty, d.counterparty || '/earnings') END
        THEN format('it pays %s, but %s is to %s', e.to_account, d.id, d.counterparty)
      WHEN e.counted <> e.amount * CASE
          WHEN d.origin = 'draw' THEN 0
          WHEN e.kind IN ('payment', 'hold', 'overrun') THEN 1
          WHEN e.kind IN ('release', 'correction', 'refund') THEN -1 ELSE 0 END
        THEN format('it is a %s of %s, but counts as %s', e.kind, ${dollars("e.amount")}, ${dollars("e.counted")})
    END) AS found (message)
  WHERE message IS NOT NULL`,
);

const decisions = sqlCheck(
  "decisions",
  "Each decision's hold, cost and refunds match its entries",
  `WITH moved AS (
    SELECT decision_id AS id, sum(${HELD_CHANGE}) AS held,
      sum(CASE WHEN kind IN ('payment', 'settlement', 'overrun', 'draw') THEN amount WHEN kind = 'correction' THEN -amount END) AS paid,
      sum(amount) FILTER (WHERE kind = 'refund') AS refunded
    FROM ledger_entries WHERE decision_id IS NOT NULL GROUP BY 1
  )
  SELECT 'decision ' || id AS place, ${disagreement("figure", "stored", "entries")} AS message
  FROM decisions d LEFT JOIN moved USING (id),
    LATERAL (VALUES
      ('its hold', CASE state WHEN 'held' THEN amount ELSE 0 END, coalesce(held, 0)),
      ('its cost', coalesce(settled_amount, 0), coalesce(paid, 0)),
      ('its refund', refunded_amount, coalesce(refunded, 0))
    ) AS figures (figure, stored, entries)
  WHERE stored <> entries
  UNION ALL
  SELECT 'decision ' || id, format('it asked for %s with no hold, but cost %s', ${dollars("amount")}, ${dollars("settled_amount")})
  FROM decisions WHERE NOT hold AND settled_amount <> amount
  UNION ALL
  SELECT 'decision ' || id, format('it cannot be both %s and %s', status, state)
  FROM decisions
  WHERE NOT CASE status
    WHEN 'approved' THEN state <> 'none' WHEN 'queued' THEN state = 'held' ELSE state IN ('none', 'released') END`,
);

export const ledgerChecks: Check[] = [zeroSum, balances, funding, entries, decisions];

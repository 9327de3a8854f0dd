import { PERIODS } from "@/lib/domain/windows";
import { type Check, disagreement, sqlCheck } from "./check";
import { HELD_CHANGE } from "./ledger-checks";

/** An agent's spend counts for itself and for each of its parents. */
const LINES = `
  lines AS (SELECT handle AS agent, unnest(ancestors || handle::text) COLLATE "C" AS counts_for FROM agents)`;

const instant = (field: string) => `to_timestamp((span ->> '${field}')::numeric / 1000)`;
const storedIn = (field: string) => `coalesce((span ->> '${field}')::numeric, 0)`;

const totals = sqlCheck(
  "totals",
  "Total spend and holds match the entries, sub-agents included",
  `WITH ${LINES},
  own AS (SELECT agent, sum(counted) AS used, sum(${HELD_CHANGE}) AS held FROM ledger_entries GROUP BY 1),
  trees AS (
    SELECT 'agent:' || counts_for AS name, sum(used) AS used, sum(held) AS held
    FROM own JOIN lines USING (agent) GROUP BY 1
  )
  SELECT name AS place, ${disagreement("figure", "stored", "entries")} AS message
  FROM accounts a LEFT JOIN trees t USING (name),
    LATERAL (VALUES
      ('the total used', a.used, coalesce(t.used, 0)), ('the total held', a.held, coalesce(t.held, 0))
    ) AS figures (figure, stored, entries)
  WHERE stored <> entries`,
);

// Windows start and end on whole minutes, so the entries are summed by the minute first.
const windows = sqlCheck(
  "windows",
  "Hour, day, week and month windows match the entries",
  `WITH ${LINES},
  minutes AS (
    SELECT agent, date_bin('1 minute', charged_at, 'epoch') AS at, sum(counted) AS used, sum(${HELD_CHANGE}) AS held,
      sum(counted) FILTER (WHERE run_id IS NULL) AS unnamed
    FROM ledger_entries WHERE charged_at IS NOT NULL GROUP BY 1, 2
  ),
  spans AS MATERIALIZED (
    SELECT name, handle, period, span, ${instant("startsAt")} AS starts_at, ${instant("endsAt")} AS ends_at
    FROM accounts JOIN agents ON account = name, unnest('{${PERIODS.join()}}'::text[]) AS period,
      LATERAL (SELECT windows -> period) AS stored (span)
  ),
  sums AS (
    SELECT handle, period, max(at) AS latest,
      sum(used) FILTER (WHERE at >= starts_at AND at < ends_at) AS used,
      sum(held) FILTER (WHERE at >= starts_at AND at < ends_at) AS held,
      sum(unnamed) FILTER (WHERE at >= starts_at AND at < ends_at) AS unnamed
    FROM minutes JOIN lines USING (agent) JOIN spans ON handle = counts_for GROUP BY 1, 2
  ),
  windows AS (SELECT * FROM spans LEFT JOIN sums USING (handle, period))
  SELECT name AS place, ${disagreement("format(figure, period)", "stored", "entries")} AS message
  FROM windows,
    LATERAL (VALUES
      ('what the %s used', ${storedIn("used")}, coalesce(used, 0)),
      ('what the %s holds', ${storedIn("held")}, coalesce(held, 0)),
      ('what the %s used outside named runs', ${storedIn("unnamedRunUsed")}, coalesce(unnamed, 0))
    ) AS figures (figure, stored, entries)
  WHERE stored <> entries
  UNION ALL
  SELECT name, format('no %s window covers its latest charge, at %s', period, latest)
  FROM windows WHERE latest IS NOT NULL AND (latest >= starts_at AND latest < ends_at) IS NOT TRUE`,
);

const runs = sqlCheck(
  "runs",
  "Run totals match the entries",
  `WITH ${LINES},
  own AS (SELECT agent, run_id, sum(counted) AS used FROM ledger_entries WHERE run_id IS NOT NULL GROUP BY 1, 2),
  trees AS (SELECT counts_for AS agent, run_id, sum(used) AS used FROM own JOIN lines USING (agent) GROUP BY 1, 2)
  SELECT 'agent:' || agent AS place,
    ${disagreement("'the run ' || to_json(run_id)", "coalesce(r.used, 0)", "coalesce(t.used, 0)")} AS message
  FROM run_totals r FULL JOIN trees t USING (agent, run_id)
  WHERE coalesce(r.used, 0) <> coalesce(t.used, 0)`,
);

const queues = sqlCheck(
  "queues",
  "Queued counts match the decisions",
  `WITH queued AS (SELECT 'agent:' || agent AS name, count(*) FROM decisions WHERE status = 'queued' GROUP BY 1)
  SELECT name AS place,
    format('the queued count is stored as %s, but the decisions give %s', queued_count, coalesce(count, 0)) AS message
  FROM accounts LEFT JOIN queued USING (name) WHERE queued_count <> coalesce(count, 0)`,
);

export const counterChecks: Check[] = [totals, windows, runs, queues];

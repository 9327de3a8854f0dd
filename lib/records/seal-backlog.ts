/**
 * SQL that queues the rows which these WITH queries return (as `id`) for the hash chain.
 *
 * The note commits with its rows, so none is skipped whatever order commits arrive in. It is not left to a
 * trigger, which would seal a row that someone changed by hand as readily as one that Outlay wrote.
 */
export function noteForSealing(...written: string[]): string {
  const ids = written.map((name) => `SELECT id::text FROM ${name}`).join(" UNION ALL ");
  return `INSERT INTO seal_backlog (record_ids) SELECT array_agg(id) FROM (${ids}) AS ids HAVING count(*) > 0`;
}

/** An INSERT or UPDATE whose rows are queued for the hash chain. It must end in `RETURNING id`. */
export function sealed(write: string): string {
  return `WITH written AS (${write}) ${noteForSealing("written")}`;
}

// The catalogue is asked what there is, so that a table added by a later migration cannot be forgotten.
import pg from "pg";

const OWN_SCHEMA = "(SELECT oid FROM pg_namespace WHERE nspname = current_schema())";

export interface Table {
  table: string;
  columns: string[];
}

export async function listTables(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT relname AS table, array_agg(attname::text ORDER BY attnum) AS columns
    FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    WHERE relnamespace = ${OWN_SCHEMA} AND relkind = 'r' AND relname <> '_prisma_migrations'
    GROUP BY 1 ORDER BY 1`);
  return rows;
}

export function copyTarget({ table, columns }: Table): string {
  return `${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join(", ")})`;
}

export async function readSequences(client: pg.ClientBase): Promise<Record<string, string>> {
  const { rows } = await client.query<{ name: string; value: string }>(`
    SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL`);
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}

/** Drops every table, function and enum of Outlay's schema, and the job queue. */
export async function dropEverything(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ object: string }>(`
    SELECT object FROM (
      SELECT oid, 'TABLE IF EXISTS ' || oid::regclass FROM pg_class WHERE relnamespace = ${OWN_SCHEMA} AND relkind = 'r'
      UNION ALL SELECT oid, 'ROUTINE IF EXISTS ' || oid::regprocedure FROM pg_proc WHERE pronamespace = ${OWN_SCHEMA}
      UNION ALL SELECT oid, 'TYPE IF EXISTS ' || oid::regtype FROM pg_type WHERE typnamespace = ${OWN_SCHEMA} AND typtype = 'e'
    ) AS own (oid, object)
    WHERE oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`);
  for (const { object } of rows) await client.query(`DROP ${object} CASCADE`);
  await client.query("DROP SCHEMA IF EXISTS graphile_worker CASCADE");
}

/**
 * Runs `load` on emptied tables, with no trigger firing and no foreign key to dictate an order. The keys are
 * checked as they come back. None of this needs a superuser.
 */
export async function refillTables(client: pg.ClientBase, load: () => Promise<void>): Promise<void> {
  const tables = (await listTables(client)).map(({ table }) => pg.escapeIdentifier(table));
  const { rows: keys } = await client.query<{ table: string; name: string; definition: string }>(`
    SELECT conrelid::regclass::text AS table, quote_ident(conname) AS name, pg_get_constraintdef(oid) AS definition
    FROM pg_constraint WHERE contype = 'f' AND connamespace = ${OWN_SCHEMA}`);

  for (const { table, name } of keys) await client.query(`ALTER TABLE ${table} DROP CONSTRAINT ${name}`);
  for (const table of tables)
    await client.query(`ALTER TABLE ${table} DISABLE TRIGGER USER; DELETE FROM ${table}`);
  await load();
  for (const table of tables)
    await client.query(`ALTER TABLE ${table} ENABLE TRIGGER USER; ANALYZE ${table}`);
  for (const { table, name, definition } of keys) {
    await client.query(`ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition}`);
  }
}

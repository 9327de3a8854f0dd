import { collectDefaultMetrics, Gauge, Registry } from "prom-client";
import { now } from "@/lib/platform/clock";
import { log } from "@/lib/platform/log";
import { metrics } from "@/lib/platform/metrics";
import { singleton } from "@/lib/platform/singleton";
import { sql } from "@/lib/platform/sql";
import { recordWithId } from "../evidence/canonical-form";

const secondsSince = (time: string) => `greatest(extract(epoch FROM $1::timestamptz - (${time})), 0)`;

/** Figures of the whole installation, so every process reports the same. Each query reads a backlog only. */
const FIGURES: Record<string, { help: string; query: string }> = {
  outlay_queued_decisions: {
    help: "Decisions that wait for review.",
    query: "SELECT sum(queued_count) FROM accounts",
  },
  outlay_undispatched_events: {
    help: "Events that wait in the outbox.",
    query: "SELECT count(*) FROM events WHERE dispatched_at IS NULL",
  },
  outlay_webhook_backlog: {
    help: "Webhook deliveries that have an attempt to come.",
    query: "SELECT count(*) FROM webhook_deliveries WHERE next_attempt_at IS NOT NULL",
  },
  outlay_unsealed_records: {
    help: "Records that wait to be sealed into the hash chain.",
    query: "SELECT sum(cardinality(record_ids)) FROM seal_backlog",
  },
  outlay_sealing_lag_seconds: {
    help: "Age of the oldest record that waits to be sealed.",
    query: secondsSince(`
      SELECT changed_at FROM (SELECT record_ids[1] AS id FROM seal_backlog b ORDER BY b.id LIMIT 1) AS oldest,
        LATERAL ${recordWithId("oldest.id")} AS record`),
  },
};

const columns = Object.entries(FIGURES).map(
  ([name, { query }]) => `coalesce((${query}), 0)::float8 AS ${name}`,
);
const READ = { text: `SELECT ${columns.join(", ")}` };

/** In Prometheus's text format. Without the database it still gives the process's own figures. */
export async function readMetrics(): Promise<string> {
  // These sample the event loop all the time, so an installation that is never scraped does not start them.
  singleton("process-metrics", () => collectDefaultMetrics({ register: metrics.registry }));

  const [row] = await sql<Record<string, number>>(READ, [now().toISOString()]).catch((err: unknown) => {
    log.warn({ err }, "The database's metrics could not be read");
    return [];
  });
  const registry = new Registry();
  const report = (name: string, help: string, value: number) =>
    new Gauge({ name, help, registers: [registry] }).set(value);
  report("outlay_database_up", "1 if the database answered this scrape.", row ? 1 : 0);
  if (row) for (const [name, { help }] of Object.entries(FIGURES)) report(name, help, row[name] ?? 0);
  return Registry.merge([registry, metrics.registry]).metrics();
}

import type { EventType } from "@/lib/contracts/events";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import type { Sql } from "@/lib/platform/sql";
import type { Transaction } from "@/lib/platform/transaction";

export interface OutgoingEvent {
  type: EventType;
  /** The decision's id, or the agent's account. */
  subject: string;
  data: object;
  /** Fields that stand beside `data`, at the top of the body. */
  topLevel?: object;
}

export interface StoredEvent {
  id: string;
  type: EventType;
  subject: string;
  /** The JSON that webhooks send. */
  body: string;
  createdAt: Date;
}

/** Something that acts on events. Subscribers are listed in lib/features/jobs.ts. */
export interface Subscriber {
  /** Writes down what is to be done, in the transaction that takes the events. It makes no network call. */
  accept(tx: Transaction, events: readonly StoredEvent[]): Promise<void>;
  /** Called after that transaction commits. */
  wake?(): void;
}

export const DISPATCH_TASK = "dispatch-events";

// The job has no key: sharing one would make these transactions wait for each other.
const INSERT = {
  text: `
    WITH stored AS (INSERT INTO events SELECT * FROM json_populate_recordset(NULL::events, $1::json))
    SELECT id::text FROM graphile_worker.add_job('${DISPATCH_TASK}')`,
};

/** Call it in the transaction that makes the change. */
export async function recordEvents(sql: Sql, ...events: OutgoingEvent[]): Promise<void> {
  if (events.length === 0) return;
  const timestamp = now();
  const rows = events.map(({ type, subject, data, topLevel }) => {
    const id = newId("evt", timestamp);
    const body = JSON.stringify({ id, type, timestamp, ...topLevel, data });
    return { id, type, subject, body, created_at: timestamp };
  });
  await sql(INSERT, [JSON.stringify(rows)]);
}

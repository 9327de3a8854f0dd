import type { EventType } from "@/lib/contracts/events";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import type { Sql } from "@/lib/platform/sql";

export interface OutgoingEvent {
  type: EventType;
  /** The decision's id, or the agent's account. */
  subject: string;
  data: object;
  /** Fields that stand beside `data`, at the top of the body. */
  topLevel?: object;
}

const INSERT = { text: "INSERT INTO events SELECT * FROM json_populate_recordset(NULL::events, $1::json)" };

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

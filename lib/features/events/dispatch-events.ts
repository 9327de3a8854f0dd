import { now } from "@/lib/platform/clock";
import { transaction } from "@/lib/platform/transaction";
import type { StoredEvent, Subscriber } from "@/lib/records/outbox";

const BATCH_SIZE = 200;

const TAKE_BATCH = {
  text: `
    WITH taken AS (
      UPDATE events SET dispatched_at = $1
      WHERE id = ANY (ARRAY(
        SELECT id FROM events WHERE dispatched_at IS NULL ORDER BY id LIMIT ${BATCH_SIZE} FOR UPDATE SKIP LOCKED
      ))
      RETURNING id, type, subject, body, created_at AS "createdAt"
    )
    SELECT * FROM taken ORDER BY id`,
};

/** Hands each event in the outbox to every subscriber, exactly once however many processes do this. */
export async function dispatchEvents(subscribers: readonly Subscriber[]): Promise<void> {
  for (;;) {
    const count = await transaction(async (tx) => {
      const events = await tx.sql<StoredEvent>(TAKE_BATCH, [now()]);
      if (events.length > 0) for (const subscriber of subscribers) await subscriber.accept(tx, events);
      return events.length;
    });
    if (count > 0) for (const subscriber of subscribers) subscriber.wake?.();
    if (count < BATCH_SIZE) return;
  }
}

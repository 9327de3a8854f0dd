import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import type { Subscriber } from "@/lib/records/outbox";
import { wantsEvent } from "./read-webhooks";
import { wakeSender } from "./send-deliveries";

// The lock keeps a webhook from being deleted before its deliveries are written.
const ENABLED = {
  text: "SELECT id, to_json(events) AS events FROM webhooks WHERE disabled_reason IS NULL FOR KEY SHARE",
};

/** Turns each event into one delivery for every webhook that wants it. */
export const webhookSubscriber: Subscriber = {
  async accept(tx, events) {
    const webhooks = await tx.sql<{ id: string; events: string[] }>(ENABLED);
    const createdAt = now();
    const data = events.flatMap((event) =>
      webhooks
        .filter((webhook) => wantsEvent(webhook, event.type))
        .map((webhook) => ({
          id: newId("dlv", createdAt),
          webhookId: webhook.id,
          eventId: event.id,
          status: "pending" as const,
          nextAttemptAt: createdAt,
          createdAt,
        })),
    );
    if (data.length > 0) await tx.db.webhookDelivery.createMany({ data });
  },
  wake: wakeSender,
};

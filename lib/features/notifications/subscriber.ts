import { now } from "@/lib/platform/clock";
import type { Subscriber } from "@/lib/records/outbox";
import { itemOf } from "./items";

// The lock keeps a channel from being deleted or switched off before its rows are written.
const ENABLED = {
  text: "SELECT id, to_json(events) AS events FROM notification_channels WHERE enabled FOR KEY SHARE",
};

/** Leaves each event with every channel that wants it. A sweep sends them once the burst is over. */
export const notificationSubscriber: Subscriber = {
  async accept(tx, events) {
    const channels = await tx.sql<{ id: string; events: string[] }>(ENABLED);
    const createdAt = now();
    const data = channels.flatMap((channel) =>
      events
        .filter(({ type }) => channel.events.includes(type))
        .map((event) => ({ channelId: channel.id, eventId: event.id, item: itemOf(event), createdAt })),
    );
    if (data.length > 0) await tx.db.waitingNotification.createMany({ data });
  },
};

// Each channel sends all that it has waiting as one message. A lease on its row picks the process that does so.
import { setTimeout as sleep } from "node:timers/promises";
import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { log } from "@/lib/platform/log";
import { settings } from "@/lib/platform/settings";
import { singleton } from "@/lib/platform/singleton";
import { sql } from "@/lib/platform/sql";
import { transaction } from "@/lib/platform/transaction";
import { composeMessage } from "./compose-message";
import type { Item } from "./items";
import type { Outcome } from "./outcome";
import type { ChannelRow } from "./read-channels";
import { reportOf, sendMessage } from "./send-message";

/** A burst is over when nothing new has come for this long. */
const QUIET_MS = 3000;
const MAX_GATHER_MS = 30_000;
const GAP_BETWEEN_MESSAGES_MS = 30_000;
const FIRST_RETRY_MS = 5000;
const MAX_RETRY_MS = 5 * 60_000;
const MAX_RETRY_AFTER_MS = 60 * 60_000;
const GIVE_UP_MS = 3 * 24 * 60 * 60_000;
/** Longer than any attempt can take. */
const LEASE_MS = 50_000;
const STOP_GRACE_MS = 2000;
const MAX_ITEMS_IN_DIGEST = 5000;

const LEASE_DUE = {
  text: `
    UPDATE notification_channels SET leased_until = $2
    WHERE id = ANY (ARRAY(
      SELECT id FROM notification_channels c
      WHERE enabled AND (leased_until IS NULL OR leased_until <= $1) AND (rests_until IS NULL OR rests_until <= $1)
        AND (SELECT max(created_at) <= $3 OR min(created_at) <= $4 FROM waiting_notifications WHERE channel_id = c.id)
      FOR NO KEY UPDATE SKIP LOCKED
    ))
    RETURNING id`,
};

const sender = singleton("notificationSender", () => ({
  inFlight: new Set<Promise<void>>(),
  stopping: new AbortController(),
}));

const fromNow = (ms: number) => new Date(now().getTime() + ms);

/** Nobody needs to hear of a request that has been answered meanwhile. */
async function withoutAnswered(items: Item[]): Promise<Item[]> {
  const ids = items.flatMap((item) => (item.kind === "request" ? [item.id] : []));
  const queued = await db().decision.findMany({
    where: { id: { in: ids }, status: "queued" },
    select: { id: true },
  });
  const stillQueued = new Set(queued.map(({ id }) => id));
  return items.filter((item) => item.kind === "alert" || stillQueued.has(item.id));
}

function nextTurn({ failures }: ChannelRow, { sent, retryAfterMs = 0 }: Outcome) {
  if (sent) return { failures: 0, restsUntil: fromNow(GAP_BETWEEN_MESSAGES_MS) };
  const backOffMs = Math.min(FIRST_RETRY_MS * 2 ** failures, MAX_RETRY_MS);
  return {
    failures: failures + 1,
    restsUntil: fromNow(Math.max(backOffMs, Math.min(retryAfterMs, MAX_RETRY_AFTER_MS))),
  };
}

async function sendDigest(id: string, leasedUntil: Date): Promise<void> {
  const channel = await db().notificationChannel.findUnique({
    where: { id },
    include: { waiting: { orderBy: { eventId: "asc" }, take: MAX_ITEMS_IN_DIGEST } },
  });
  if (!channel) return;
  const items = await withoutAnswered(channel.waiting.map(({ item }) => item as Item));
  const { signal } = sender.stopping;
  const outcome =
    items.length > 0 ? await sendMessage(channel, composeMessage(items, settings().url), signal) : undefined;

  const hasFailed = outcome?.sent === false;
  // An attempt cut short by shutdown is not the channel's failure, so the next process tries at once.
  const report = outcome &&
    !(hasFailed && signal.aborted) && { ...reportOf(outcome), ...nextTurn(channel, outcome) };
  const done = hasFailed
    ? { createdAt: { lt: fromNow(-GIVE_UP_MS) } }
    : { eventId: { in: channel.waiting.map(({ eventId }) => eventId) } };
  await transaction(async (tx) => {
    await tx.db.notificationChannel.updateMany({
      where: { id, leasedUntil },
      data: { ...report, leasedUntil: null },
    });
    await tx.db.waitingNotification.deleteMany({ where: { channelId: id, ...done } });
  });
}

export const sendDigests: Sweep = {
  name: "send-notifications",
  everyMs: 1000,
  /** Starts what is due and does not wait for it, so a slow mail server holds up no other channel. */
  async run() {
    const leasedUntil = fromNow(LEASE_MS);
    const due = await sql<{ id: string }>(LEASE_DUE, [
      now(),
      leasedUntil,
      fromNow(-QUIET_MS),
      fromNow(-MAX_GATHER_MS),
    ]);
    for (const { id } of due) {
      const sending = sendDigest(id, leasedUntil)
        .catch((err: unknown) =>
          log.warn({ err, channel: id }, "A notification was not recorded and will be tried again"),
        )
        .finally(() => sender.inFlight.delete(sending));
      sender.inFlight.add(sending);
    }
  },
  async stop() {
    const allDone = Promise.all(sender.inFlight);
    await Promise.race([allDone, sleep(STOP_GRACE_MS, undefined, { ref: false })]);
    sender.stopping.abort();
    await allDone;
  },
};

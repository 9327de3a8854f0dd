// Requests run beside each other, outside the job worker and with no database connection held. Each webhook
// has its own allowance of them, so a slow receiver uses up only its own.
import { setTimeout as sleep } from "node:timers/promises";
import { now } from "@/lib/platform/clock";
import { log } from "@/lib/platform/log";
import { shutdownSignal } from "@/lib/platform/shutdown";
import { singleton } from "@/lib/platform/singleton";
import { sql } from "@/lib/platform/sql";
import { readWithRelations } from "@/lib/platform/transaction";
import { attemptDelivery, type LeasedDelivery, leaseEnd } from "./attempt-delivery";

const MAX_IN_FLIGHT_PER_WEBHOOK = 8;
const STOP_GRACE_MS = 2000;

const LEASE_DUE = {
  text: `
    UPDATE webhook_deliveries SET leased_until = $2
    WHERE id = ANY (ARRAY(
      SELECT due.id FROM webhooks, LATERAL (
        SELECT id FROM webhook_deliveries
        WHERE webhook_id = webhooks.id AND next_attempt_at <= $1 AND (leased_until IS NULL OR leased_until <= $1)
        ORDER BY next_attempt_at, id
        LIMIT ${MAX_IN_FLIGHT_PER_WEBHOOK} - cardinality(array_positions($3::text[], webhooks.id))
        FOR UPDATE SKIP LOCKED
      ) AS due
      WHERE disabled_reason IS NULL
    ))
    RETURNING id`,
};

const sender = singleton("webhookSender", () => ({
  inFlight: new Set<{ webhookId: string; abort: AbortController; done: Promise<void> }>(),
  leasing: undefined as Promise<void> | undefined,
  isWanted: false,
}));

/** Starts whatever is due, and waits for nothing. Calls that overlap share one more round. */
export function wakeSender(): void {
  sender.isWanted = true;
  sender.leasing ??= leaseWhileWanted()
    .catch((err: unknown) => log.warn({ err }, "Due deliveries could not be read"))
    .finally(() => (sender.leasing = undefined));
}

/** Gives requests in flight a moment to finish, and hands the rest back for the next process. */
export async function stopSender(): Promise<void> {
  await sender.leasing;
  const allDone = Promise.all([...sender.inFlight].map(({ done }) => done));
  await Promise.race([allDone, sleep(STOP_GRACE_MS, undefined, { ref: false })]);
  for (const { abort } of sender.inFlight) abort.abort();
  await allDone;
}

async function leaseWhileWanted(): Promise<void> {
  while (sender.isWanted && !shutdownSignal().aborted) {
    sender.isWanted = false;
    const at = now();
    const busy = [...sender.inFlight].map(({ webhookId }) => webhookId);
    const leased = await sql<{ id: string }>(LEASE_DUE, [at, leaseEnd(at), busy]);
    if (leased.length === 0) continue;

    const deliveries = await readWithRelations((client) =>
      client.webhookDelivery.findMany({
        where: { id: { in: leased.map(({ id }) => id) } },
        include: { webhook: true, event: true },
        orderBy: { id: "asc" },
      }),
    );
    for (const delivery of deliveries) start(delivery);
  }
}

function start(delivery: LeasedDelivery): void {
  const abort = new AbortController();
  const done = attemptDelivery(delivery, abort.signal)
    .catch((err: unknown) =>
      log.warn({ err, delivery: delivery.id }, "An attempt was not recorded and will be repeated"),
    )
    .finally(() => {
      sender.inFlight.delete(request);
      wakeSender();
    });
  const request = { webhookId: delivery.webhookId, abort, done };
  sender.inFlight.add(request);
}

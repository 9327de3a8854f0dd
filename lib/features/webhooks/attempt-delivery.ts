import { TEST_EVENT_TYPE } from "@/lib/contracts/events";
import { SYSTEM } from "@/lib/domain/actor";
import { nextAttemptTime } from "@/lib/domain/retry-schedule";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { Event, Webhook, WebhookDelivery } from "@/lib/platform/generated/client";
import { newId } from "@/lib/platform/ids";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { auditWebhook } from "./audit-webhook";
import { ATTEMPT_TIMEOUT_MS, type Outcome, postEvent } from "./post-event";

const LEASE_MS = 2 * ATTEMPT_TIMEOUT_MS;
const GONE = 410;

export type LeasedDelivery = WebhookDelivery & { webhook: Webhook; event: Event };

export function leaseEnd(from: Date): Date {
  return new Date(from.getTime() + LEASE_MS);
}

/** Sends a delivery that this process has leased, and records how it went. */
export async function attemptDelivery(delivery: LeasedDelivery, stopping?: AbortSignal): Promise<void> {
  const outcome = await postEvent(delivery.webhook, delivery.event, stopping);
  if (outcome.responseStatus === null && stopping?.aborted) {
    // The receiver did nothing wrong, so the next process tries at once and no failure is counted.
    const { id, leasedUntil } = delivery;
    await db().webhookDelivery.updateMany({ where: { id, leasedUntil }, data: { leasedUntil: null } });
    return;
  }
  await transaction((tx) => recordAttempt(tx, delivery, outcome));
}

async function recordAttempt(tx: Transaction, delivery: LeasedDelivery, outcome: Outcome): Promise<void> {
  const { id, leasedUntil, webhook } = delivery;
  const { retryAfter, ...attempt } = outcome;
  // Keeps the webhook from being deleted under the writes below.
  const kept = await tx.sql({ text: "SELECT id FROM webhooks WHERE id = $1 FOR KEY SHARE" }, [webhook.id]);
  if (kept.length === 0) return;

  if (outcome.responseStatus === GONE) await switchOff(tx, webhook);
  await tx.db.webhookAttempt.create({ data: { id: newId("att"), deliveryId: id, ...attempt } });

  const next = nextState(delivery, outcome);
  // A success always counts. A failure counts only if no other process has taken the delivery over.
  await tx.db.webhookDelivery.updateMany({
    where: next.status === "delivered" ? { id } : { id, leasedUntil },
    data: { ...next, leasedUntil: null },
  });
}

function nextState({ failures: earlier, event }: LeasedDelivery, { responseStatus, retryAfter }: Outcome) {
  if (responseStatus !== null && responseStatus >= 200 && responseStatus < 300) {
    return { status: "delivered", nextAttemptAt: null } as const;
  }
  const failures = earlier + 1;
  const isFinal = responseStatus === GONE || event.type === TEST_EVENT_TYPE;
  const nextAttemptAt = isFinal
    ? null
    : nextAttemptTime({ failures, at: now(), retryAfter, random: Math.random() });
  return { status: nextAttemptAt ? "pending" : "failed", failures, nextAttemptAt } as const;
}

async function switchOff(tx: Transaction, webhook: Webhook): Promise<void> {
  // An answer from an address that has since been replaced says nothing about the new one.
  const { count } = await tx.db.webhook.updateMany({
    where: { id: webhook.id, url: webhook.url, disabledReason: null },
    data: { disabledReason: "gone" },
  });
  if (count > 0) await auditWebhook(tx, SYSTEM, "disabled", webhook, { reason: "gone" });
}

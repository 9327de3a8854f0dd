import { OutlayError } from "@/lib/contracts/errors";
import { TEST_EVENT_TYPE } from "@/lib/contracts/events";
import type { DeliveryView } from "@/lib/contracts/webhooks";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import { transaction } from "@/lib/platform/transaction";
import { attemptDelivery, leaseEnd } from "./attempt-delivery";
import { auditWebhook } from "./audit-webhook";
import { findDelivery } from "./read-deliveries";
import { lockWebhook } from "./read-webhooks";
import { wakeSender } from "./send-deliveries";

/** Takes the path of a real delivery, and waits for the receiver so that the admin sees its answer. */
export async function sendTest(webhookId: string, by: Actor): Promise<DeliveryView> {
  const delivery = await transaction(async (tx) => {
    await auditWebhook(tx, by, "tested", await lockWebhook(tx, webhookId));
    const createdAt = now();
    const event = { id: newId("evt", createdAt), type: TEST_EVENT_TYPE };
    const body = JSON.stringify({ ...event, timestamp: createdAt, data: { webhookId } });
    // Stored as dispatched, so that no subscriber hears of it.
    await tx.db.event.create({
      data: { ...event, subject: webhookId, body, createdAt, dispatchedAt: createdAt },
    });
    return tx.db.webhookDelivery.create({
      data: {
        id: newId("dlv", createdAt),
        webhookId,
        eventId: event.id,
        status: "pending",
        nextAttemptAt: createdAt,
        leasedUntil: leaseEnd(createdAt),
        createdAt,
      },
      include: { webhook: true, event: true },
    });
  });
  await attemptDelivery(delivery);
  return findDelivery(delivery.id);
}

export async function resend(id: string, by: Actor): Promise<DeliveryView> {
  const { webhookId, eventId } = await findDelivery(id);
  await transaction(async (tx) => {
    const webhook = await lockWebhook(tx, webhookId);
    if (webhook.disabledReason) throw new OutlayError("conflict", "This webhook is off. Switch it on first.");

    await tx.db.webhookDelivery.update({
      where: { id },
      data: { status: "pending", failures: 0, nextAttemptAt: now(), leasedUntil: null },
    });
    await auditWebhook(tx, by, "resent", webhook, { delivery: id, event: eventId });
  });
  wakeSender();
  return findDelivery(id);
}

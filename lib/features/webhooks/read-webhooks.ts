import { OutlayError } from "@/lib/contracts/errors";
import { EVENT_TYPES, type EventType } from "@/lib/contracts/events";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { WebhookView } from "@/lib/contracts/webhooks";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { Webhook } from "@/lib/platform/generated/client";
import type { Transaction } from "@/lib/platform/transaction";
import { pageArguments, toPage } from "@/lib/records/paging";
import { isRotating } from "./secrets";

export function wantsEvent({ events }: Pick<Webhook, "events">, type: EventType): boolean {
  return events.length === 0 || events.includes(type);
}

export function toWebhookView(webhook: Webhook): WebhookView {
  const rotationEnd = isRotating(webhook, now()) ? webhook.previousSecretExpiresAt : null;
  return {
    id: webhook.id,
    url: webhook.url,
    description: webhook.description,
    events: EVENT_TYPES.filter((type) => wantsEvent(webhook, type)),
    allEvents: webhook.events.length === 0,
    enabled: webhook.disabledReason === null,
    disabledReason: webhook.disabledReason as WebhookView["disabledReason"],
    previousSecretExpiresAt: rotationEnd?.toISOString() ?? null,
    createdAt: webhook.createdAt.toISOString(),
  };
}

export async function findWebhooks(query: PageQuery): Promise<Page<WebhookView>> {
  return toPage(await db().webhook.findMany(pageArguments(query, {})), query, toWebhookView);
}

export async function findWebhook(id: string, client: Transaction["db"] = db()): Promise<Webhook> {
  const webhook = await client.webhook.findUnique({ where: { id } });
  if (!webhook) throw new OutlayError("not_found", "There is no such webhook.");
  return webhook;
}

export async function lockWebhook(tx: Transaction, id: string): Promise<Webhook> {
  await tx.sql({ text: "SELECT id FROM webhooks WHERE id = $1 FOR NO KEY UPDATE" }, [id]);
  return findWebhook(id, tx.db);
}

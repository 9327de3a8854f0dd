import { invalidField, OutlayError } from "@/lib/contracts/errors";
import type { BodyOf } from "@/lib/contracts/operation";
import type { createWebhook, updateWebhook, WebhookView, WebhookWithSecret } from "@/lib/contracts/webhooks";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import { outboundUrlRefusal } from "@/lib/platform/outbound-http";
import { transaction } from "@/lib/platform/transaction";
import { auditWebhook } from "./audit-webhook";
import { lockWebhook, toWebhookView } from "./read-webhooks";
import { newSecret } from "./secrets";

/** Every event is written once for each webhook, and each may hold several connections open. */
const MAX_WEBHOOKS = 50;

export function addWebhook(input: BodyOf<typeof createWebhook>, by: Actor): Promise<WebhookWithSecret> {
  const url = checkUrl(input.url);
  const secret = newSecret();
  return transaction(async (tx) => {
    if ((await tx.db.webhook.count()) >= MAX_WEBHOOKS) {
      throw new OutlayError("conflict", `There are ${MAX_WEBHOOKS} webhooks already. Delete one first.`);
    }
    const webhook = await tx.db.webhook.create({
      data: {
        id: newId("whk"),
        url,
        description: input.description || null,
        events: [...new Set(input.events)],
        secret: secret.encrypted,
        createdAt: now(),
      },
    });
    await auditWebhook(tx, by, "created", webhook, { events: input.events ?? "all" });
    return { ...toWebhookView(webhook), secret: secret.plain };
  });
}

export function editWebhook(
  id: string,
  input: BodyOf<typeof updateWebhook>,
  by: Actor,
): Promise<WebhookView> {
  const { url, description, events, enabled } = input;
  return transaction(async (tx) => {
    const before = await lockWebhook(tx, id);
    const after = await tx.db.webhook.update({
      where: { id },
      data: {
        ...(url !== undefined && url !== before.url && { url: checkUrl(url) }),
        ...(description !== undefined && { description: description || null }),
        ...(events !== undefined && { events: [...new Set(events)] }),
        ...(enabled !== undefined && { disabledReason: enabled ? null : (before.disabledReason ?? "admin") }),
      },
    });

    const changed = (["url", "description", "events"] as const).filter(
      (field) => JSON.stringify(before[field]) !== JSON.stringify(after[field]),
    );
    if (changed.length > 0) {
      await auditWebhook(tx, by, "edited", after, {
        changed,
        events: after.events.length ? after.events : "all",
      });
    }
    if (before.disabledReason !== after.disabledReason) {
      await auditWebhook(tx, by, enabled ? "enabled" : "disabled", after);
    }
    return toWebhookView(after);
  });
}

export function removeWebhook(id: string, by: Actor): Promise<{ id: string; deleted: true }> {
  return transaction(async (tx) => {
    await auditWebhook(tx, by, "deleted", await lockWebhook(tx, id));
    await tx.db.webhook.delete({ where: { id } });
    return { id, deleted: true };
  });
}

export function rotateSecret(id: string, graceSeconds: number, by: Actor): Promise<WebhookWithSecret> {
  const secret = newSecret();
  return transaction(async (tx) => {
    const before = await lockWebhook(tx, id);
    const after = await tx.db.webhook.update({
      where: { id },
      data: {
        secret: secret.encrypted,
        previousSecret: graceSeconds > 0 ? before.secret : null,
        previousSecretExpiresAt: graceSeconds > 0 ? new Date(now().getTime() + graceSeconds * 1000) : null,
      },
    });
    await auditWebhook(tx, by, "secret_rotated", after, { graceSeconds });
    return { ...toWebhookView(after), secret: secret.plain };
  });
}

function checkUrl(url: string): string {
  const refusal = outboundUrlRefusal(url);
  if (refusal) throw invalidField("url", `cannot be used. ${refusal}`);
  return url;
}

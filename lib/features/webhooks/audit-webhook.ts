import type { Actor } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import type { Webhook } from "@/lib/platform/generated/client";
import type { Transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

/** Viewers read the audit log and a URL's path may hold a token, so only the host is recorded. */
export function auditWebhook(
  tx: Transaction,
  by: Actor,
  verb: string,
  webhook: Webhook,
  detail?: JsonObject,
) {
  return recordAudit(tx.sql, {
    action: `webhook.${verb}`,
    by,
    target: webhook.id,
    detail: { host: new URL(webhook.url).host, ...detail },
  });
}

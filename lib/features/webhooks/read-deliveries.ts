import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { QueryOf } from "@/lib/contracts/operation";
import type { DeliverySummary, DeliveryView, listDeliveries } from "@/lib/contracts/webhooks";
import { db, type Prisma } from "@/lib/platform/database";
import { readWithRelations } from "@/lib/platform/transaction";
import { pageArguments, toPage } from "@/lib/records/paging";

const MAX_ATTEMPTS_SHOWN = 50;

const include = {
  event: true,
  webhook: { select: { url: true } },
  attempts: { orderBy: { id: "desc" }, omit: { deliveryId: true } },
} satisfies Prisma.WebhookDeliveryInclude;
type Row = Prisma.WebhookDeliveryGetPayload<{ include: typeof include }>;

export async function findDeliveries(query: QueryOf<typeof listDeliveries>): Promise<Page<DeliveryView>> {
  const filter = { webhookId: query.webhookId, status: query.status };
  const rows = await findRows(pageArguments(query, filter));
  return toPage(rows, query, toView);
}

export async function findDecisionDeliveries(id: string, query: PageQuery): Promise<Page<DeliverySummary>> {
  if ((await db().decision.count({ where: { id } })) === 0) {
    throw new OutlayError("not_found", "There is no such decision.");
  }
  const filter = { event: { subject: id } };
  const rows = await findRows(pageArguments(query, filter));
  return toPage(rows, query, toSummary);
}

export async function findDelivery(id: string): Promise<DeliveryView> {
  const [row] = await findRows({ where: { id } });
  if (!row) throw new OutlayError("not_found", "There is no such delivery.");
  return toView(row);
}

function findRows(
  which: Pick<Prisma.WebhookDeliveryFindManyArgs, "where" | "orderBy" | "take">,
): Promise<Row[]> {
  return readWithRelations((client) => client.webhookDelivery.findMany({ ...which, include }));
}

function toSummary(row: Row): DeliverySummary {
  return {
    id: row.id,
    webhookId: row.webhookId,
    host: new URL(row.webhook.url).host,
    eventId: row.eventId,
    type: row.event.type as DeliverySummary["type"],
    subject: row.event.subject,
    status: row.status,
    attemptCount: row.attempts.length,
    nextAttemptAt: row.nextAttemptAt?.toISOString() ?? null,
    createdAt: row.createdAt.toISOString(),
  };
}

function toView(row: Row): DeliveryView {
  const attempts = row.attempts
    .slice(0, MAX_ATTEMPTS_SHOWN)
    .map((attempt) => ({ ...attempt, startedAt: attempt.startedAt.toISOString() }));
  return { ...toSummary(row), body: row.event.body, attempts };
}

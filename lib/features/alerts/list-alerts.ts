import type { AlertView, listAlerts as operation } from "@/lib/contracts/alerts";
import type { Page } from "@/lib/contracts/fields";
import type { QueryOf } from "@/lib/contracts/operation";
import { db } from "@/lib/platform/database";
import { toAlertView } from "@/lib/records/alerts";
import { pageArguments, toPage } from "@/lib/records/paging";

const ACKNOWLEDGED_AT = { open: null, acknowledged: { not: null } };

export async function listAlerts(query: QueryOf<typeof operation>): Promise<Page<AlertView>> {
  const { agent, type, status } = query;
  const where = { agent, type, acknowledgedAt: status && ACKNOWLEDGED_AT[status] };
  return toPage(await db().alert.findMany(pageArguments(query, where)), query, toAlertView);
}

import type { Page } from "@/lib/contracts/fields";
import type { AuditRecordView, listAuditRecords as operation } from "@/lib/contracts/installation";
import type { QueryOf } from "@/lib/contracts/operation";
import type { Actor } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import { db } from "@/lib/platform/database";
import { likeLiteral } from "@/lib/platform/sql";
import { pageArguments, toPage } from "@/lib/records/paging";

export async function listAuditRecords(query: QueryOf<typeof operation>): Promise<Page<AuditRecordView>> {
  const { action, target, by } = query;
  const rows = await db().auditRecord.findMany(
    pageArguments(query, {
      target,
      action: action && { startsWith: likeLiteral(action) },
      actorName: by && { contains: likeLiteral(by), mode: "insensitive" as const },
    }),
  );
  return toPage(rows, query, (row) => ({
    id: row.id,
    action: row.action,
    by: { kind: row.actorKind as Actor["kind"], id: row.actorId, name: row.actorName },
    target: row.target,
    detail: row.detail as JsonObject,
    createdAt: row.createdAt.toISOString(),
  }));
}

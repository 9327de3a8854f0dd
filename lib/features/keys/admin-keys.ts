import { OutlayError } from "@/lib/contracts/errors";
import { actorSchema, type Page, type PageQuery } from "@/lib/contracts/fields";
import type { AdminKeyView } from "@/lib/contracts/people";
import type { Actor } from "@/lib/domain/actor";
import { db, type Prisma } from "@/lib/platform/database";
import { endKeys, issueKey } from "@/lib/records/api-keys";
import { recordAudit } from "@/lib/records/audit-log";
import { pageArguments, toPage } from "@/lib/records/paging";
import { changeAsAdmin } from "../people/change-as-admin";
import { cancelLinksMadeBy } from "../people/one-time-links";

const kind = "admin_key";
const CREATED = "admin_key.created";

/** Gives the function that shows one of these keys. Who made a key is read from the audit log. */
async function viewerOf(client: Prisma.TransactionClient, ids: string[]) {
  const records = await client.auditRecord.findMany({ where: { action: CREATED, target: { in: ids } } });
  return ({ id, owner, hint, createdAt, expiresAt }: Prisma.ApiKeyModel): AdminKeyView => {
    const made = records.find(({ target }) => target === id);
    return {
      id,
      name: owner,
      hint,
      by: made ? actorSchema.parse({ kind: made.actorKind, id: made.actorId, name: made.actorName }) : null,
      createdAt: createdAt.toISOString(),
      revokedAt: expiresAt?.toISOString() ?? null,
    };
  };
}

async function readAdminKey(client: Prisma.TransactionClient, id: string): Promise<AdminKeyView> {
  const key = await client.apiKey.findFirst({ where: { id, kind } });
  if (!key) throw new OutlayError("not_found", "There is no such admin key.");
  return (await viewerOf(client, [id]))(key);
}

export async function readAdminKeys(query: PageQuery): Promise<Page<AdminKeyView>> {
  const keys = await db().apiKey.findMany(pageArguments(query, { kind }));
  return toPage(
    keys,
    query,
    await viewerOf(
      db(),
      keys.map(({ id }) => id),
    ),
  );
}

export function issueAdminKey(name: string, by: Actor): Promise<AdminKeyView & { key: string }> {
  return changeAsAdmin(by, async (tx) => {
    const { id, key } = await issueKey(tx, kind, name);
    await recordAudit(tx.sql, { action: CREATED, by, target: id, detail: { name } });
    return { ...(await readAdminKey(tx.db, id)), key };
  });
}

export function endAdminKey(id: string, by: Actor): Promise<AdminKeyView> {
  return changeAsAdmin(by, async (tx) => {
    const key = await readAdminKey(tx.db, id);
    if (key.revokedAt) return key;
    await endKeys(tx, { kind, id });
    const detail = { name: key.name, cancelledLinks: await cancelLinksMadeBy(tx, id) };
    await recordAudit(tx.sql, { action: "admin_key.revoked", by, target: id, detail });
    return readAdminKey(tx.db, id);
  });
}

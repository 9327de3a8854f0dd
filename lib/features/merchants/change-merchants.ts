import { OutlayError } from "@/lib/contracts/errors";
import type { MerchantView } from "@/lib/contracts/merchants";
import type { Actor } from "@/lib/domain/actor";
import { merchantAccount } from "@/lib/domain/names";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import { transaction } from "@/lib/platform/transaction";
import { endKeys, issueKey } from "@/lib/records/api-keys";
import { recordAudit } from "@/lib/records/audit-log";
import { openBooks } from "@/lib/records/books/open-books";
import { getMerchant, requireMerchant } from "./read-merchants";

/** Who acts on which merchant. */
export interface MerchantAction {
  by: Actor;
  handle: string;
  idempotencyKey?: string | undefined;
}

export async function createMerchant(by: Actor, fields: { handle: string; url?: string | null | undefined }) {
  const { handle, url = null } = fields;
  const accountName = merchantAccount(handle);
  const key = await transaction(async (tx) => {
    const { count } = await tx.db.account.createMany({ data: { name: accountName }, skipDuplicates: true });
    if (count === 0) {
      const { builtIn } = await tx.db.merchant.findUniqueOrThrow({ where: { handle } });
      const message = `The handle "${handle}" is ${builtIn ? "reserved for Outlay itself" : "taken"}.`;
      throw new OutlayError("handle_taken", message, { field: "handle" });
    }
    await tx.db.merchant.create({ data: { id: newId("mer"), handle, accountName, url, createdAt: now() } });
    await recordAudit(tx.sql, { action: "merchant.created", by, target: accountName, detail: { url } });
    return (await issueKey(tx, "merchant", handle)).key;
  });
  return { ...(await getMerchant(handle)), key };
}

export async function editMerchant(action: MerchantAction, url: string | null): Promise<MerchantView> {
  const { handle, accountName } = await requireOutsideMerchant(action.handle);
  await transaction(async (tx) => {
    await tx.db.merchant.update({ where: { handle }, data: { url } });
    await recordAudit(tx.sql, {
      action: "merchant.edited",
      by: action.by,
      target: accountName,
      detail: { url },
    });
  });
  return getMerchant(handle);
}

export async function rotateMerchantKey(action: MerchantAction, graceSeconds: number) {
  const { handle, accountName } = await requireOutsideMerchant(action.handle);
  return transaction(async (tx) => {
    // Without the lock, two rotations at once would each leave their key working.
    await openBooks(tx.sql, [{ agents: [], accounts: [accountName] }]);
    await endKeys(tx, { kind: "merchant", owner: handle }, graceSeconds);
    const { key } = await issueKey(tx, "merchant", handle);
    await recordAudit(tx.sql, {
      action: "merchant.key_rotated",
      by: action.by,
      target: accountName,
      detail: { graceSeconds },
    });
    return { key };
  });
}

async function requireOutsideMerchant(handle: string) {
  const merchant = await requireMerchant(handle);
  if (merchant.builtIn)
    throw new OutlayError("conflict", `${merchant.handle} is part of Outlay, so it has no key and no site.`);
  return merchant;
}

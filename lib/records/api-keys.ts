import { newToken, sha256 } from "@/lib/platform/crypto";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import type { Transaction } from "@/lib/platform/transaction";

export type KeyKind = "agent" | "merchant" | "admin_key";

export interface KeyLife {
  ended: boolean;
  expiresAt: Date | null;
}

const PREFIXES: Record<KeyKind, string> = {
  agent: "outlay_agent",
  merchant: "outlay_merchant",
  admin_key: "outlay_admin",
};

/** Only the key's hash is stored, so this is the one time that it can be shown. */
export async function issueKey(
  tx: Transaction,
  kind: KeyKind,
  owner: string,
): Promise<{ id: string; key: string }> {
  const [id, key] = [newId("key"), newToken(PREFIXES[kind])];
  await tx.db.apiKey.create({
    data: { id, kind, owner, hash: sha256(key), hint: key.slice(-4), createdAt: now() },
  });
  return { id, key };
}

/** A grace period never lengthens the life of a key that is already on its way out. */
export async function endKeys(
  tx: Transaction,
  keys: { kind: KeyKind; owner?: string | { in: string[] }; id?: string },
  graceSeconds = 0,
): Promise<void> {
  const expiresAt = new Date(now().getTime() + graceSeconds * 1000);
  await tx.db.apiKey.updateMany({
    where: { ...keys, ended: false, OR: [{ expiresAt: null }, { expiresAt: { gt: expiresAt } }] },
    data: { expiresAt, ended: graceSeconds === 0 },
  });
}

export function isKeyLive({ ended, expiresAt }: KeyLife, at: Date): boolean {
  return !ended && (expiresAt === null || expiresAt > at);
}

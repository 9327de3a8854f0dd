import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { Transaction } from "@/lib/platform/transaction";
import { changePeople, NOT_REMOVED } from "./user-records";

async function hasLostAccess({ db }: Transaction, { kind, id }: Actor): Promise<boolean> {
  if (kind === "user") return (await db.user.count({ where: { id, role: "admin", ...NOT_REMOVED } })) === 0;
  return kind === "admin_key" && (await db.apiKey.count({ where: { id, ended: true } })) > 0;
}

/** Checks the admin again under the lock, so one who is being removed cannot slip in a last grant. */
export function changeAsAdmin<Result>(
  by: Actor,
  work: (tx: Transaction) => Promise<Result>,
): Promise<Result> {
  return changePeople(async (tx) => {
    if (await hasLostAccess(tx, by)) throw new OutlayError("forbidden", "You are no longer an admin.");
    return work(tx);
  });
}

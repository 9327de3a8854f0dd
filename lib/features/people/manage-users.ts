import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { UserView } from "@/lib/contracts/sessions";
import type { Actor, Role, UserActor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { Transaction } from "@/lib/platform/transaction";
import { pageArguments, toPage } from "@/lib/records/paging";
import { changeAsAdmin } from "./change-as-admin";
import { cancelLinksMadeBy } from "./one-time-links";
import {
  auditUser,
  changePeople,
  countAdmins,
  NOT_REMOVED,
  requireUserRow,
  toUserView,
  type UserRow,
} from "./user-records";

export async function readUsers(query: PageQuery): Promise<Page<UserView>> {
  return toPage(await db().user.findMany(pageArguments(query, NOT_REMOVED)), query, toUserView);
}

async function refuseIfLastAdmin(tx: Transaction, { email, role }: UserRow): Promise<void> {
  if (role !== "admin" || (await countAdmins(tx.db)) > 1) return;
  throw new OutlayError("conflict", `${email} is the last admin. Make someone else an admin first.`);
}

export function setRole(id: string, role: Role, by: Actor): Promise<UserView> {
  return changeAsAdmin(by, async (tx) => {
    const user = await requireUserRow(tx.db, { id });
    if (user.role === role) return toUserView(user);
    await refuseIfLastAdmin(tx, user);

    const cancelledLinks = await cancelLinksMadeBy(tx, id);
    await auditUser(tx, "role_changed", by, user.email, {
      role: { from: user.role, to: role },
      cancelledLinks,
    });
    return toUserView(await tx.db.user.update({ where: { id }, data: { role } }));
  });
}

export function endUser(id: string, by: Actor): Promise<{ id: string; deleted: true }> {
  return changeAsAdmin(by, async (tx) => {
    const user = await requireUserRow(tx.db, { id });
    await refuseIfLastAdmin(tx, user);

    await tx.db.user.update({ where: { id }, data: { removedAt: now(), passwordHash: null } });
    await tx.db.session.deleteMany({ where: { userId: id } });
    await tx.db.oneTimeLink.deleteMany({ where: { email: user.email } });
    const cancelledLinks = await cancelLinksMadeBy(tx, id);
    await auditUser(tx, "removed", by, user.email, { role: user.role, cancelledLinks });
    return { id, deleted: true };
  });
}

export function renameSelf(self: UserActor, name: string | null): Promise<UserView> {
  return changePeople(async (tx) => {
    const user = await requireUserRow(tx.db, { id: self.id });
    if (user.name !== name)
      await auditUser(tx, "renamed", self, user.email, { name: { from: user.name, to: name } });
    return toUserView(await tx.db.user.update({ where: { id: user.id }, data: { name } }));
  });
}

import { OutlayError } from "@/lib/contracts/errors";
import { actorSchema, type Page, type PageQuery } from "@/lib/contracts/fields";
import type { BodyOf } from "@/lib/contracts/operation";
import type { acceptInvitation, InvitationView } from "@/lib/contracts/people";
import type { UserView } from "@/lib/contracts/sessions";
import type { Actor, Role } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { pageArguments, toPage } from "@/lib/records/paging";
import { changeAsAdmin } from "./change-as-admin";
import { issueLink, type LinkRow, requireLink } from "./one-time-links";
import { hashPassword } from "./password-hash";
import { addUser, auditUser, changePeople, refuseIfUser, toUserView } from "./user-records";

const kind = "invitation";

export function toInvitationView({ id, email, role, by, createdAt, expiresAt }: LinkRow): InvitationView {
  return {
    id,
    email,
    role: role as Role,
    by: actorSchema.parse(by),
    expired: expiresAt <= now(),
    createdAt: createdAt.toISOString(),
    expiresAt: expiresAt.toISOString(),
  };
}

export async function readInvitations(query: PageQuery): Promise<Page<InvitationView>> {
  return toPage(await db().oneTimeLink.findMany(pageArguments(query, { kind })), query, toInvitationView);
}

export function invite({ email, role }: { email: string; role: Role }, by: Actor) {
  return changeAsAdmin(by, async (tx) => {
    await refuseIfUser(tx, email);
    await tx.db.oneTimeLink.deleteMany({ where: { kind, email } });
    const { link, url } = await issueLink(tx, kind, { email, role }, by);
    await auditUser(tx, "invited", by, email, { role });
    return { ...toInvitationView(link), url };
  });
}

export function withdrawInvitation(id: string, by: Actor): Promise<{ id: string; deleted: true }> {
  return changeAsAdmin(by, async (tx) => {
    const link = await tx.db.oneTimeLink.findFirst({ where: { id, kind } });
    if (!link) throw new OutlayError("not_found", "There is no such invitation. It may have been accepted.");
    await tx.db.oneTimeLink.delete({ where: { id } });
    await auditUser(tx, "invitation_cancelled", by, link.email, { role: link.role });
    return { id, deleted: true };
  });
}

export async function join({
  token,
  name = null,
  password,
}: BodyOf<typeof acceptInvitation>): Promise<UserView> {
  await requireLink(kind, token);
  const passwordHash = await hashPassword(password);
  return changePeople(async (tx) => {
    const { email, role, by } = toInvitationView(await requireLink(kind, token, tx.db));
    const how = { through: kind, invitedBy: by.name };
    return toUserView(await addUser(tx, { email, name, role, passwordHash }, how));
  });
}

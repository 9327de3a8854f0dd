import { invalidField } from "@/lib/contracts/errors";
import type { BodyOf } from "@/lib/contracts/operation";
import type { changePassword } from "@/lib/contracts/people";
import type { UserView } from "@/lib/contracts/sessions";
import type { Actor, Role } from "@/lib/domain/actor";
import type { Transaction } from "@/lib/platform/transaction";
import { changeAsAdmin } from "../people/change-as-admin";
import { issueLink, requireLink } from "../people/one-time-links";
import { hashPassword, verifyPassword } from "../people/password-hash";
import {
  auditUser,
  changePeople,
  requireUserRow,
  toUserActor,
  toUserView,
  type UserRow,
} from "../people/user-records";
import type { SignedIn } from "./sessions";
import { forgiveGuesses, throttleGuess } from "./throttle-guesses";

const wrongPassword = () => invalidField("currentPassword", "does not match your password");

/** Ends whatever the old password or an earlier link had opened, apart from the session that is kept. */
async function replacePassword(
  tx: Transaction,
  { id, email }: UserRow,
  passwordHash: string | null,
  keptSession = "",
) {
  await tx.db.session.deleteMany({ where: { userId: id, id: { not: keptSession } } });
  await tx.db.oneTimeLink.deleteMany({ where: { email } });
  await forgiveGuesses(tx, email);
  return toUserView(await tx.db.user.update({ where: { id }, data: { passwordHash } }));
}

export async function changeOwnPassword(
  { user, sessionId }: SignedIn,
  { currentPassword, newPassword }: BodyOf<typeof changePassword>,
  address: string,
): Promise<UserView> {
  const isRight = await throttleGuess(user.email, address, () =>
    verifyPassword(currentPassword, user.passwordHash),
  );
  if (!isRight) throw wrongPassword();
  const passwordHash = await hashPassword(newPassword);
  return changePeople(async (tx) => {
    const current = await requireUserRow(tx.db, { id: user.id });
    if (current.passwordHash !== user.passwordHash) throw wrongPassword();
    await auditUser(tx, "password_changed", toUserActor(user), user.email);
    return replacePassword(tx, user, passwordHash, sessionId);
  });
}

/** A reset also unties single sign-on, for someone whose account at the provider was made anew. */
export function startPasswordReset(who: { id: string } | { email: string }, by: Actor) {
  return changeAsAdmin(by, async (tx) => {
    const user = await requireUserRow(tx.db, who);
    await replacePassword(tx, user, null);
    await tx.db.user.update({ where: { id: user.id }, data: { oidcIssuer: null, oidcSubject: null } });
    await auditUser(tx, "password_reset", by, user.email);
    const { link, url } = await issueLink(
      tx,
      "password_reset",
      { email: user.email, role: user.role as Role },
      by,
    );
    return { url, expiresAt: link.expiresAt.toISOString() };
  });
}

export async function finishPasswordReset(token: string, password: string): Promise<UserView> {
  await requireLink("password_reset", token);
  const passwordHash = await hashPassword(password);
  return changePeople(async (tx) => {
    const { email } = await requireLink("password_reset", token, tx.db);
    const user = await requireUserRow(tx.db, { email });
    await auditUser(tx, "password_changed", toUserActor(user), email, { through: "reset_link" });
    return replacePassword(tx, user, passwordHash);
  });
}

export async function setPassword(email: string, password: string, by: Actor): Promise<UserView> {
  const passwordHash = await hashPassword(password);
  return changeAsAdmin(by, async (tx) => {
    const user = await requireUserRow(tx.db, { email });
    await auditUser(tx, "password_reset", by, email);
    return replacePassword(tx, user, passwordHash);
  });
}

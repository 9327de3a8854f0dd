import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { newId } from "@/lib/platform/ids";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { auditUser, NOT_REMOVED, toUserActor, type UserRow } from "../people/user-records";

export const SESSION_LIFE_SECONDS = 30 * 24 * 60 * 60;
const SWEEP_EVERY_MS = 60 * 60 * 1000;

export interface SignedIn {
  sessionId: string;
  user: UserRow;
}

/** Gives the new session's id. */
export async function openSession(
  tx: Transaction,
  user: UserRow,
  how: { through: "password" | "single_sign_on"; address: string },
): Promise<string> {
  const [id, createdAt] = [newId("ses"), now()];
  const expiresAt = new Date(createdAt.getTime() + SESSION_LIFE_SECONDS * 1000);
  await tx.db.session.create({ data: { id, userId: user.id, createdAt, expiresAt } });
  await tx.db.user.update({ where: { id: user.id }, data: { lastSignInAt: createdAt } });
  await auditUser(tx, "signed_in", toUserActor(user), user.email, how);
  return id;
}

/** Asks the database, so that removal, a new role and signing out hold from the next request everywhere. */
export async function findSession(sessionId: string): Promise<SignedIn | undefined> {
  const user = await db().user.findFirst({
    where: { ...NOT_REMOVED, sessions: { some: { id: sessionId, expiresAt: { gt: now() } } } },
  });
  return user ? { sessionId, user } : undefined;
}

export async function closeSession({ sessionId, user }: SignedIn): Promise<void> {
  await transaction(async (tx) => {
    const { count } = await tx.db.session.deleteMany({ where: { id: sessionId } });
    if (count > 0) await auditUser(tx, "signed_out", toUserActor(user), user.email);
  });
}

export const forgetExpiredSignIns: Sweep = {
  name: "forget expired sign-ins",
  everyMs: SWEEP_EVERY_MS,
  async run() {
    const past = { lte: now() };
    await db().session.deleteMany({ where: { expiresAt: past } });
    await db().passwordAttempts.deleteMany({ where: { resetsAt: past } });
  },
};

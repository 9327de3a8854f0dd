import { isEmail, normalizeEmail } from "@/lib/domain/email";
import { db } from "@/lib/platform/database";
import { verifyPassword } from "../people/password-hash";
import { changePeople, NOT_REMOVED } from "../people/user-records";
import { openSession } from "./sessions";
import { throttleGuess } from "./throttle-guesses";

/** Gives a new session's id. A wrong password and an unknown email are alike in answer, time and throttling. */
export async function signInWithPassword(typedEmail: string, password: string, address: string) {
  const email = normalizeEmail(typedEmail);
  const found = isEmail(email) ? await db().user.findFirst({ where: { email, ...NOT_REMOVED } }) : null;
  const isRight = await throttleGuess(email, address, () => verifyPassword(password, found?.passwordHash));
  if (!found || !isRight) return undefined;

  return changePeople(async (tx) => {
    // The password may have been changed while this one was being checked.
    const user = await tx.db.user.findFirst({
      where: { id: found.id, passwordHash: found.passwordHash, ...NOT_REMOVED },
    });
    return user ? openSession(tx, user, { through: "password", address }) : undefined;
  });
}

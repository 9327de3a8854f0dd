import { z } from "zod";
import { emailIn, personNameIn, type SingleSignOnRefusal } from "@/lib/contracts/sessions";
import { now } from "@/lib/platform/clock";
import type { OidcSettings } from "@/lib/platform/settings";
import type { Transaction } from "@/lib/platform/transaction";
import { toInvitationView } from "../people/invitations";
import { addUser, changePeople, type UserRow } from "../people/user-records";
import { openSession } from "./sessions";

const verifiedClaims = z.object({
  sub: z.string().min(1),
  email: emailIn,
  // Some providers send it as a string.
  email_verified: z.literal([true, "true"]),
  name: personNameIn.catch(null),
});

type Outcome = { sessionId: string } | { refusal: SingleSignOnRefusal };

/** A user comes in with their own role, an invited address with the invitation's, then a listed domain. */
async function admit(tx: Transaction, { email, name }: z.output<typeof verifiedClaims>, oidc: OidcSettings) {
  const known = await tx.db.user.findUnique({ where: { email } });
  if (known && !known.removedAt) return known;

  const fields = { email, name, passwordHash: null };
  const through = "single_sign_on";
  const link = await tx.db.oneTimeLink.findFirst({
    where: { kind: "invitation", email, expiresAt: { gt: now() } },
  });
  if (link) {
    const { role, by } = toInvitationView(link);
    return addUser(tx, { ...fields, role }, { through, invitedBy: by.name });
  }
  const isWelcome = !known && oidc.domains.some((domain) => email.endsWith(`@${domain}`));
  return isWelcome ? addUser(tx, { ...fields, role: oidc.role }, { through }) : undefined;
}

/** An address can pass to someone else, and a subject cannot. */
function isSomeoneElse({ oidcIssuer, oidcSubject }: UserRow, issuer: string, subject: string): boolean {
  return oidcIssuer === issuer && oidcSubject !== subject;
}

export async function signInWithOidc(
  profile: unknown,
  oidc: OidcSettings,
  address: string,
): Promise<Outcome> {
  const claims = verifiedClaims.safeParse(profile).data;
  if (!claims) return { refusal: "email_not_verified" };

  return changePeople<Outcome>(async (tx) => {
    const user = await admit(tx, claims, oidc);
    if (!user) return { refusal: "not_invited" };
    if (isSomeoneElse(user, oidc.issuer, claims.sub)) return { refusal: "account_changed" };
    await tx.db.user.update({
      where: { id: user.id },
      data: { oidcIssuer: oidc.issuer, oidcSubject: claims.sub, name: user.name ?? claims.name },
    });
    return { sessionId: await openSession(tx, user, { through: "single_sign_on", address }) };
  });
}

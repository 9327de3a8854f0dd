import { OutlayError } from "@/lib/contracts/errors";
import type { UserView } from "@/lib/contracts/sessions";
import type { Actor, Role, UserActor } from "@/lib/domain/actor";
import type { JsonObject } from "@/lib/domain/decision";
import { now } from "@/lib/platform/clock";
import type { Prisma } from "@/lib/platform/database";
import { newId } from "@/lib/platform/ids";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

export type UserRow = Prisma.UserModel;

export const NOT_REMOVED = { removedAt: null };

export function toUserView(user: UserRow): UserView {
  return {
    id: user.id,
    email: user.email,
    name: user.name,
    role: user.role as Role,
    hasPassword: user.passwordHash !== null,
    usesSingleSignOn: user.oidcSubject !== null,
    createdAt: user.createdAt.toISOString(),
    lastSignInAt: user.lastSignInAt?.toISOString() ?? null,
  };
}

/** Records name a user by email, which is unique and which they cannot change. */
export function toUserActor({ id, email, role }: Pick<UserRow, "id" | "email" | "role">): UserActor {
  return { kind: "user", id, name: email, role: role as Role };
}

/** Changes to people take turns, on every process, so a rule such as "one admin stays" cannot be raced. */
export function changePeople<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  return transaction(async (tx) => {
    await tx.sql({ text: "SELECT pg_advisory_xact_lock(hashtext('outlay people'))::text" });
    return work(tx);
  });
}

export function countAdmins(client: Prisma.TransactionClient): Promise<number> {
  return client.user.count({ where: { role: "admin", ...NOT_REMOVED } });
}

export function auditUser(tx: Transaction, verb: string, by: Actor, email: string, detail?: JsonObject) {
  return recordAudit(tx.sql, { action: `user.${verb}`, by, target: `user:${email}`, detail });
}

export async function requireUserRow(
  client: Prisma.TransactionClient,
  who: { id: string } | { email: string },
) {
  const user = await client.user.findFirst({ where: { ...who, ...NOT_REMOVED } });
  if (user) return user;
  throw new OutlayError("not_found", `There is no user ${"email" in who ? who.email : "with that id"}.`);
}

export async function refuseIfUser(tx: Transaction, email: string): Promise<void> {
  if ((await tx.db.user.count({ where: { email, ...NOT_REMOVED } })) === 0) return;
  throw new OutlayError("conflict", `${email} is already a user.`, { field: "email" });
}

interface NewUser {
  email: string;
  name: string | null;
  role: Role;
  passwordHash: string | null;
}

/** Someone who was removed gets their old id back, and nothing else of what they had. */
export async function addUser(tx: Transaction, fields: NewUser, how: JsonObject, by?: Actor) {
  const { email, role } = fields;
  await refuseIfUser(tx, email);
  const user = await tx.db.user.upsert({
    where: { email },
    create: { ...fields, id: newId("usr"), createdAt: now() },
    update: { ...fields, removedAt: null, oidcIssuer: null, oidcSubject: null },
  });
  await tx.db.oneTimeLink.deleteMany({
    where: { OR: [{ email }, ...(role === "admin" ? [{ kind: "setup" }] : [])] },
  });
  await auditUser(tx, "created", by ?? toUserActor(user), email, { role, ...how });
  return user;
}

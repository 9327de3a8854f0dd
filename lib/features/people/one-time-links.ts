import { OutlayError } from "@/lib/contracts/errors";
import type { Actor, Role } from "@/lib/domain/actor";
import { DAY_MS } from "@/lib/domain/durations";
import { now } from "@/lib/platform/clock";
import { newToken, sha256 } from "@/lib/platform/crypto";
import { db, type Prisma } from "@/lib/platform/database";
import { newId } from "@/lib/platform/ids";
import { settings } from "@/lib/platform/settings";
import type { Transaction } from "@/lib/platform/transaction";
import { signatureOf } from "@/lib/records/audit-log";

const KINDS = {
  setup: { page: "/setup", lifeMs: 7 * DAY_MS, remedy: "Restart Outlay to get a new one." },
  invitation: { page: "/join", lifeMs: 7 * DAY_MS, remedy: "Ask an admin for a new one." },
  password_reset: { page: "/reset-password", lifeMs: DAY_MS, remedy: "Ask an admin for a new one." },
};

export type LinkKind = keyof typeof KINDS;
export type LinkRow = Prisma.OneTimeLinkModel;

/** Only the token's hash is stored, so this is the one time that the link can be shown. */
export async function issueLink(
  tx: Transaction,
  kind: LinkKind,
  to: { email: string; role: Role },
  by: Actor,
) {
  const { page, lifeMs } = KINDS[kind];
  const [token, createdAt] = [newToken("link"), now()];
  const link = await tx.db.oneTimeLink.create({
    data: {
      id: newId("link"),
      kind,
      hash: sha256(token),
      email: to.email,
      role: to.role,
      by: signatureOf(by),
      createdAt,
      expiresAt: new Date(createdAt.getTime() + lifeMs),
    },
  });
  return { link, url: `${settings().url}${page}?token=${token}` };
}

/** Looking does not use the link up, so a mail scanner that opens it does no harm. */
export function findLink(kind: LinkKind, token: string, client: Prisma.TransactionClient = db()) {
  return client.oneTimeLink.findFirst({ where: { kind, hash: sha256(token), expiresAt: { gt: now() } } });
}

export async function requireLink(kind: LinkKind, token: string, client?: Prisma.TransactionClient) {
  const link = await findLink(kind, token, client);
  if (link) return link;
  const message = `This link was already used, has expired or was not copied whole. ${KINDS[kind].remedy}`;
  throw new OutlayError("forbidden", message, { field: "token" });
}

/** Someone who stops being an admin must not keep a way back in. Gives the addresses that the links were for. */
export async function cancelLinksMadeBy(tx: Transaction, actorId: string): Promise<string[]> {
  const where = { by: { path: ["id"], equals: actorId } };
  const links = await tx.db.oneTimeLink.findMany({ where });
  await tx.db.oneTimeLink.deleteMany({ where });
  return links.map(({ email }) => email);
}

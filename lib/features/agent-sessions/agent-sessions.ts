// An agent's sign-in in a browser, on Outlay's own pages or on a merchant's site.
import type { AgentActor } from "@/lib/domain/actor";
import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { newToken, sha256 } from "@/lib/platform/crypto";
import { db } from "@/lib/platform/database";
import { newId } from "@/lib/platform/ids";
import { isKeyLive } from "@/lib/records/api-keys";

/** The site of Outlay's own pages. A merchant's site is named by its account. */
export const OWN_SITE = "outlay";

export const LIFE_SECONDS = { cookie: 30 * 24 * 60 * 60, link: 5 * 60 };
const MAX_SESSIONS_PER_SITE = 200;
const SWEEP_EVERY_MS = 60 * 60 * 1000;

type Kind = keyof typeof LIFE_SECONDS;

function newSecret(kind: Kind) {
  const value = newToken(`outlay_${kind}`);
  const expiresAt = new Date(now().getTime() + LIFE_SECONDS[kind] * 1000);
  return { value, stored: { kind, hash: sha256(value), expiresAt } };
}

/** The two values differ, because an address ends up in logs and histories and a cookie does not. */
export async function openAgentSession(agent: AgentActor, site: string) {
  const [cookie, link] = [newSecret("cookie"), newSecret("link")];
  const whose = { site, agent: agent.name };
  await db().agentSession.createMany({
    data: [cookie, link].map(({ stored }) => ({ id: newId("ags"), keyId: agent.id, ...whose, ...stored })),
  });

  const tooOld = await db().agentSession.findFirst({
    where: whose,
    orderBy: { id: "desc" },
    skip: MAX_SESSIONS_PER_SITE,
  });
  if (tooOld) await db().agentSession.deleteMany({ where: { ...whose, id: { lte: tooOld.id } } });
  return { cookie: cookie.value, link: link.value };
}

/** Gives a new cookie for a link, once. */
export async function redeemAgentLink(link: string, site: string): Promise<string | undefined> {
  if (!(await findAgent("link", link, site))) return undefined;
  const { value, stored } = newSecret("cookie");
  const { count } = await db().agentSession.updateMany({ where: { hash: sha256(link) }, data: stored });
  return count === 1 ? value : undefined;
}

export function findSignedInAgent(cookie: string, site: string): Promise<AgentActor | undefined> {
  return findAgent("cookie", cookie, site);
}

/** Revoking an agent ends its keys, so the key's life decides both that and a rotation. */
async function findAgent(kind: Kind, value: string, site: string): Promise<AgentActor | undefined> {
  const session = await db().agentSession.findFirst({
    where: { hash: sha256(value), kind, site, expiresAt: { gt: now() } },
  });
  const key = session && (await db().apiKey.findUnique({ where: { id: session.keyId } }));
  return key && isKeyLive(key, now()) ? { kind: "agent", id: key.id, name: key.owner } : undefined;
}

export const forgetExpiredAgentSessions: Sweep = {
  name: "forget-agent-sessions",
  everyMs: SWEEP_EVERY_MS,
  run: () => db().agentSession.deleteMany({ where: { expiresAt: { lte: now() } } }),
};

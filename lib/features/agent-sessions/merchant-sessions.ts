// Outlay keeps the sessions of merchants' sites, so a site stores nothing and sees a revocation at once.
import type { MerchantActor } from "@/lib/domain/actor";
import { merchantAccount } from "@/lib/domain/names";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { readToken, requireLiveGrant } from "../charges/tokens";
import { findSignedInAgent, LIFE_SECONDS, openAgentSession, redeemAgentLink } from "./agent-sessions";

export async function openSiteSession(merchant: MerchantActor, token: string) {
  const grant = await readToken(merchant, token);
  requireLiveGrant(await peekAtBooks([{ agents: [grant.agent.name] }]), grant);
  const session = await openAgentSession(grant.agent, merchantAccount(merchant.name));
  return { ...session, linkExpiresInSeconds: LIFE_SECONDS.link };
}

export async function redeemSiteLink(merchant: MerchantActor, link: string) {
  const cookie = await redeemAgentLink(link, merchantAccount(merchant.name));
  return { cookie: cookie ?? null, expiresInSeconds: cookie ? LIFE_SECONDS.cookie : 0 };
}

export async function introspectSiteSession(merchant: MerchantActor, cookie: string) {
  const agent = await findSignedInAgent(cookie, merchantAccount(merchant.name));
  return { active: agent !== undefined, agent: agent?.name ?? null };
}

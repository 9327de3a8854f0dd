// A token is signed and not stored. It ends with its time, or with the agent's key that asked for it.
import { errors, jwtVerify, SignJWT } from "jose";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor, MerchantActor } from "@/lib/domain/actor";
import type { Nanos } from "@/lib/domain/money";
import { now } from "@/lib/platform/clock";
import { deriveKey } from "@/lib/platform/crypto";
import type { Books } from "@/lib/records/books/books";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { requireLiveKey } from "../agents/find-agent";
import { requireMerchant, requireSellsFrom } from "../merchants/read-merchants";

const TOKEN_LIFE_SECONDS = 10 * 60;
const PREFIX = "outlay_token_";
const ALGORITHM = "HS256";

/** What an agent has let one merchant do. */
export interface Grant {
  agent: AgentActor;
  maxPrice: Nanos | null;
  runId: string | null;
}

interface Claims {
  sub: string;
  key: string;
  maxPrice: string | null;
  runId: string | null;
}

interface TokenRequest {
  merchant: string;
  maxPrice?: Nanos | null | undefined;
  url?: URL | null | undefined;
  runId: string | null;
}

const signingKey = () => deriveKey("merchant token");

export async function createToken(agent: AgentActor, { maxPrice, url, runId, ...request }: TokenRequest) {
  const merchant = await requireMerchant(request.merchant, "merchant");
  if (url) requireSellsFrom(merchant, url);

  const expiresAtSeconds = Math.floor(now().getTime() / 1000) + TOKEN_LIFE_SECONDS;
  const claims: Claims = { sub: agent.name, key: agent.id, maxPrice: maxPrice?.toString() ?? null, runId };
  const signed = await new SignJWT({ ...claims })
    .setProtectedHeader({ alg: ALGORITHM })
    .setAudience(merchant.handle)
    .setExpirationTime(expiresAtSeconds)
    .sign(signingKey());
  return {
    token: PREFIX + signed,
    expiresAt: new Date(expiresAtSeconds * 1000).toISOString(),
    expiresInSeconds: TOKEN_LIFE_SECONDS,
  };
}

const invalidToken = (problem: string) =>
  new OutlayError("invalid_token", `This token ${problem}. The agent must send a new one.`, {
    field: "token",
  });

/** Whether the agent still stands behind it is for `requireLiveGrant`. */
export async function readToken(merchant: MerchantActor, token: string): Promise<Grant> {
  if (!token.startsWith(PREFIX)) throw invalidToken("was not made by Outlay");
  try {
    const { payload } = await jwtVerify<Claims>(token.slice(PREFIX.length), signingKey(), {
      algorithms: [ALGORITHM],
      audience: merchant.name,
      currentDate: now(),
    });
    return {
      agent: { kind: "agent", id: payload.key, name: payload.sub },
      maxPrice: payload.maxPrice === null ? null : BigInt(payload.maxPrice),
      runId: payload.runId,
    };
  } catch (error) {
    if (error instanceof errors.JWTExpired) throw invalidToken("has expired");
    if (error instanceof errors.JWTClaimValidationFailed) throw invalidToken("is for another merchant");
    if (error instanceof errors.JOSEError) throw invalidToken("was not made by this installation");
    throw error;
  }
}

export function requireLiveGrant(books: Books, { agent }: Grant): void {
  try {
    requireLiveKey(books, agent);
  } catch (error) {
    // The merchant must not take the agent's `invalid_key` for news of its own key.
    throw error instanceof OutlayError
      ? invalidToken("ended when its agent was revoked or its key replaced")
      : error;
  }
}

export async function introspectToken(merchant: MerchantActor, token: string) {
  try {
    const grant = await readToken(merchant, token);
    requireLiveGrant(await peekAtBooks([{ agents: [grant.agent.name] }]), grant);
    return { active: true, agent: grant.agent.name };
  } catch (error) {
    if (error instanceof OutlayError && error.code === "invalid_token") return { active: false, agent: null };
    throw error;
  }
}

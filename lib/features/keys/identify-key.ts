import { LRUCache } from "lru-cache";
import { type ErrorCode, OutlayError } from "@/lib/contracts/errors";
import type { AdminKeyActor, AgentActor, MerchantActor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { isSameSecret, sha256 } from "@/lib/platform/crypto";
import { isDatabaseUnavailable } from "@/lib/platform/database-errors";
import { settings } from "@/lib/platform/settings";
import { sql } from "@/lib/platform/sql";
import { isKeyLive, type KeyKind, type KeyLife } from "@/lib/records/api-keys";

export type KeyHolder = AgentActor | MerchantActor | AdminKeyActor;

const MAX_REMEMBERED_KEYS = 50_000;
const SETTINGS_KEY: AdminKeyActor = {
  kind: "admin_key",
  id: "settings",
  name: "OUTLAY_ADMIN_KEY",
  role: "admin",
};

const FIND = {
  name: "find-key",
  text: `
    SELECT k.id, k.kind, k.owner, k.ended, k.expires_at AS "expiresAt", a.status
    FROM api_keys k LEFT JOIN agents a ON k.kind = 'agent' AND a.handle = k.owner
    WHERE k.hash = $1`,
};

interface KeyRow extends KeyLife {
  id: string;
  kind: KeyKind;
  owner: string;
  status: string | null;
}

const agentsByKeyHash = new LRUCache<string, AgentActor>({ max: MAX_REMEMBERED_KEYS });

export const agentRevoked = () =>
  new OutlayError("agent_revoked", "This agent was revoked, and its keys no longer work.");
export const keyEnded = () =>
  new OutlayError("invalid_key", "This key was replaced or revoked. Use the current one.");

/** Asks the database, so that a revocation holds from the next request on every process. */
export async function identifyKey(key: string): Promise<KeyHolder> {
  const hash = sha256(key);
  const { adminKey } = settings();
  if (adminKey && isSameSecret(key, adminKey)) return SETTINGS_KEY;

  const [found] = await sql<KeyRow>(FIND, [hash]);
  agentsByKeyHash.delete(hash);
  if (!found) throw new OutlayError("invalid_key", "This key is not known. Check that all of it was copied.");
  if (found.status === "revoked") throw agentRevoked();
  if (!isKeyLive(found, now())) throw keyEnded();

  const { id, kind, owner: name } = found;
  if (kind === "admin_key") return { kind, id, name, role: "admin" };
  if (kind === "agent") agentsByKeyHash.set(hash, { kind, id, name });
  return { kind, id, name };
}

/** Whose key this was when it last worked. Only for changes that check the key again under the agent's lock. */
export function recallAgentKey(key: string): AgentActor | undefined {
  return agentsByKeyHash.get(sha256(key));
}

const NOT_ABOUT_THE_KEY: readonly ErrorCode[] = ["rate_limited", "unavailable"];
// Asking again for each of a revoked agent's backlog would swamp the pool.
const SAID_UNDER_LOCK: readonly ErrorCode[] = ["agent_revoked", "invalid_key"];

/** A request that failed before the lock never had its recalled key checked, and a dead key must learn only that. */
export async function unlessKeyHasEnded(error: unknown, identify: () => Promise<unknown>): Promise<unknown> {
  const code = error instanceof OutlayError ? error.code : undefined;
  if (isDatabaseUnavailable(error)) return error;
  if (code && (NOT_ABOUT_THE_KEY.includes(code) || SAID_UNDER_LOCK.includes(code))) return error;
  return identify().then(
    () => error,
    (refusal: unknown) => (refusal instanceof OutlayError ? refusal : error),
  );
}

import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import { now } from "@/lib/platform/clock";
import { sha256 } from "@/lib/platform/crypto";
import type { Sql } from "@/lib/platform/sql";

/** One request's Idempotency-Key, and what the request asked for. */
export interface Attempt {
  caller: string;
  key: string;
  requestHash: string;
}

export interface FinishedAttempt extends Attempt {
  /** The id of what the request made or changed. */
  result: string;
}

/** `request` is the parsed request with its action, so "5" and 5.0 are the same, and two routes are not. */
export function attemptOf(by: Actor, key: string | undefined, request: unknown): Attempt | undefined {
  if (key === undefined) return undefined;
  // An agent or merchant keeps its keys across a rotation, since they are scoped to its handle.
  const caller = `${by.kind}:${by.kind === "agent" || by.kind === "merchant" ? by.name : by.id}`;
  return { caller, key, requestHash: sha256(canonical(request)) };
}

/** Stored hashes depend on this spelling. Empty fields are left out, so a new optional field changes none. */
function canonical(value: unknown): string {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null || value instanceof Date)
    return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  const fields = Object.entries(value)
    .filter(([, field]) => field !== undefined && field !== null)
    .map(([name, field]) => `${JSON.stringify(name)}:${canonical(field)}`);
  return `{${fields.sort().join(",")}}`;
}

/** The result of the earlier request with this key, unless that one asked for something else. */
export function resultOfEarlier(earlier: FinishedAttempt, attempt: Attempt): string {
  if (earlier.requestHash === attempt.requestHash) return earlier.result;
  throw new OutlayError(
    "idempotency_conflict",
    "This Idempotency-Key was already used for a different request. Use a new key for each new request.",
    { field: "Idempotency-Key" },
  );
}

const FIND = {
  name: "find-attempts",
  text: `
    SELECT k.caller, k.key, k.request_hash AS "requestHash", k.result
    FROM unnest($1::text[], $2::text[]) AS wanted (caller, key)
    JOIN idempotency_keys k USING (caller, key)`,
};

export async function findAttempts(sql: Sql, attempts: readonly Attempt[]): Promise<FinishedAttempt[]> {
  if (attempts.length === 0) return [];
  return sql<FinishedAttempt>(FIND, [attempts.map(({ caller }) => caller), attempts.map(({ key }) => key)]);
}

export function attemptRow({ caller, key, requestHash, result }: FinishedAttempt, at: string) {
  return { caller, key, request_hash: requestHash, result, created_at: at };
}

/**
 * For changes outside the books. It makes requests with the same key take turns, and gives the earlier
 * one's result. If there is none, it stores `result` for later ones and gives undefined.
 */
export async function replayOrRecord(sql: Sql, attempt: Attempt | undefined, result: string) {
  if (!attempt) return undefined;
  const text = `
    INSERT INTO idempotency_keys SELECT * FROM json_populate_record(NULL::idempotency_keys, $1::json)
    ON CONFLICT DO NOTHING RETURNING key`;
  const inserted = await sql({ text }, [
    JSON.stringify(attemptRow({ ...attempt, result }, now().toISOString())),
  ]);
  if (inserted.length > 0) return undefined;
  const [earlier] = await findAttempts(sql, [attempt]);
  return earlier && resultOfEarlier(earlier, attempt);
}

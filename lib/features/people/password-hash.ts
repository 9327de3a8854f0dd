import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { singleton } from "@/lib/platform/singleton";

/** 32 MiB for each hash. A stored hash names its own cost, so this can rise later. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const SALT_BYTES = 16;
const HASH_BYTES = 32;

const queue = singleton("passwordHashes", () => ({ last: Promise.resolve() as Promise<unknown> }));

/** One at a time: several would fill Node's thread pool, which new database connections also need. */
function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  const key = queue.last.then(() => runScrypt(password, salt, cost));
  queue.last = key.catch(() => undefined);
  return key;
}

function runScrypt(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  // Keyboards differ in how they compose the same accented letter.
  const text = password.normalize("NFKC");
  return new Promise((resolve, reject) => {
    scrypt(text, salt, HASH_BYTES, { ...cost, maxmem: 256 * cost.N * cost.r }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const key = await derive(password, salt, COST);
  return ["scrypt", COST.N, COST.r, COST.p, salt.toString("base64url"), key.toString("base64url")].join("$");
}

/** Takes as long with no stored hash as with one, so the time does not tell whether an account exists. */
export async function verifyPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  if (!stored) return hashPassword(password).then(() => false);
  const [, N, r, p, salt = "", key = ""] = stored.split("$");
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, "base64url"), cost);
  return timingSafeEqual(derived, Buffer.from(key, "base64url"));
}

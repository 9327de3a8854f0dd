import { createCipheriv, createDecipheriv, hash, hkdfSync, randomBytes, timingSafeEqual } from "node:crypto";
import { OutlayError } from "@/lib/contracts/errors";
import { settings } from "./settings";

const CIPHER = "aes-256-gcm";
const FORMAT = "v1";
const IV_BYTES = 12;
const TAG_BYTES = 16;

const derivedKeys = new Map<string, Buffer>();

/** 192 random bits after a prefix that tells a secret scanner what it has found. */
export function newToken(prefix: string): string {
  return `${prefix}_${randomBytes(24).toString("hex")}`;
}

/** Enough for tokens, which are too long to guess. Passwords need a slow hash. */
export function sha256(text: string): string {
  return hash("sha256", text, "base64url");
}

/** Takes the same time wherever the two differ. */
export function isSameSecret(given: string, secret: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", secret, "buffer"));
}

/** A key for one purpose only, from OUTLAY_SECRET. */
export function deriveKey(purpose: string): Buffer {
  const { secret } = settings();
  const name = `${purpose}\0${secret}`;
  const key = derivedKeys.get(name) ?? Buffer.from(hkdfSync("sha256", secret, "outlay", purpose, 32));
  derivedKeys.set(name, key);
  return key;
}

export function encryptSecret(plain: string, purpose: string): string {
  const iv = randomBytes(IV_BYTES);
  const cipher = createCipheriv(CIPHER, deriveKey(purpose), iv);
  const sealed = Buffer.concat([iv, cipher.update(plain, "utf8"), cipher.final(), cipher.getAuthTag()]);
  return `${FORMAT}.${sealed.toString("base64url")}`;
}

export function decryptSecret(stored: string, purpose: string): string {
  const sealed = Buffer.from(stored.slice(FORMAT.length + 1), "base64url");
  try {
    const decipher = createDecipheriv(CIPHER, deriveKey(purpose), sealed.subarray(0, IV_BYTES));
    decipher.setAuthTag(sealed.subarray(-TAG_BYTES));
    return Buffer.concat([
      decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)),
      decipher.final(),
    ]).toString();
  } catch (cause) {
    const message = `The stored ${purpose} cannot be read. OUTLAY_SECRET is not the one that it was saved with.`;
    throw new OutlayError("unavailable", message, { cause });
  }
}

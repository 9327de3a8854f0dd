import type { WebhookEvent } from "../types/webhook.js";
import { decodeBase64 } from "./base64.js";
import { WebhookVerificationError } from "./errors.js";
import { isRecord, parseJson } from "./json.js";

const DEFAULT_TOLERANCE_SECONDS = 300;

export interface WebhookDelivery {
  /** The body exactly as it arrived, before any JSON parsing. */
  body: string | Uint8Array;
  headers: Headers | Record<string, string | string[] | undefined>;
  /** The endpoint's `whsec_` secret. */
  secret: string;
  /** How far the delivery's timestamp may be from this machine's clock. Default: 300. */
  toleranceSeconds?: number;
}

/** Checks a delivery's Standard Webhooks signature and age, and gives its event. */
export async function verifyWebhook(delivery: WebhookDelivery): Promise<WebhookEvent> {
  const { headers, toleranceSeconds = DEFAULT_TOLERANCE_SECONDS } = delivery;
  const body = readBody(delivery.body);
  const id = readHeader(headers, "webhook-id");
  const timestamp = readHeader(headers, "webhook-timestamp");
  const signatures = readHeader(headers, "webhook-signature");

  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= toleranceSeconds)) {
    throw new WebhookVerificationError(`The timestamp is more than ${toleranceSeconds} seconds from now.`);
  }
  if (!(await isSigned(`${id}.${timestamp}.${body}`, signatures, delivery.secret))) {
    throw new WebhookVerificationError(
      "No signature matches. Check the secret, and pass the body unchanged.",
    );
  }
  const event = parseJson(body);
  if (!isRecord(event)) throw new WebhookVerificationError("The body is not a JSON object.");
  return event as unknown as WebhookEvent;
}

async function isSigned(content: string, signatures: string, secret: string): Promise<boolean> {
  const secretBytes = decodeBase64(secret.trim().replace(/^whsec_/, ""));
  if (!secretBytes?.length) throw new WebhookVerificationError("The secret is not a whsec_ secret.");
  const key = await crypto.subtle.importKey("raw", secretBytes, { name: "HMAC", hash: "SHA-256" }, false, [
    "verify",
  ]);
  // While a secret is being rotated there is one signature for each.
  for (const [, encoded = ""] of signatures.matchAll(/(?:^| )v1,(\S+)/g)) {
    const signature = decodeBase64(encoded);
    if (
      signature &&
      (await crypto.subtle.verify("HMAC", key, signature, new TextEncoder().encode(content)))
    ) {
      return true;
    }
  }
  return false;
}

function readBody(body: unknown): string {
  if (typeof body === "string") return body;
  if (body instanceof Uint8Array) return new TextDecoder().decode(body);
  throw new WebhookVerificationError("The body must be the raw text or bytes, not parsed JSON.");
}

function readHeader(headers: WebhookDelivery["headers"], name: string): string {
  const value =
    typeof headers.get === "function"
      ? headers.get(name)
      : (Object.entries(headers) as [string, string | string[] | undefined][]).find(
          ([given]) => given.toLowerCase() === name,
        )?.[1];
  if (!value) throw new WebhookVerificationError(`The ${name} header is missing.`);
  return [value].flat().join(" ");
}

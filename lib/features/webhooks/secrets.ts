import { randomBytes } from "node:crypto";
import { Webhook as Signer } from "standardwebhooks";
import { decryptSecret, encryptSecret } from "@/lib/platform/crypto";
import type { Webhook } from "@/lib/platform/generated/client";

const PURPOSE = "webhook secret";
const SECRET_BYTES = 32;

export function newSecret(): { plain: string; encrypted: string } {
  const plain = `whsec_${randomBytes(SECRET_BYTES).toString("base64")}`;
  return { plain, encrypted: encryptSecret(plain, PURPOSE) };
}

export function isRotating({ previousSecretExpiresAt }: Webhook, at: Date): boolean {
  return previousSecretExpiresAt !== null && previousSecretExpiresAt > at;
}

/** The Standard Webhooks headers. During a rotation, a receiver that has either secret accepts them. */
export function signatureHeaders(webhook: Webhook, event: { id: string; body: string }, at: Date) {
  const { secret, previousSecret } = webhook;
  const secrets = previousSecret && isRotating(webhook, at) ? [secret, previousSecret] : [secret];
  return {
    "webhook-id": event.id,
    "webhook-timestamp": String(Math.floor(at.getTime() / 1000)),
    "webhook-signature": secrets
      .map((stored) => new Signer(decryptSecret(stored, PURPOSE)).sign(event.id, at, event.body))
      .join(" "),
  };
}

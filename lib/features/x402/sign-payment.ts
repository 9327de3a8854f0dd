import { createHmac, randomBytes } from "node:crypto";
import { OutlayError } from "@/lib/contracts/errors";
import type { Decision, JsonObject } from "@/lib/domain/decision";
import { stoppages } from "@/lib/domain/evaluate";
import { nanosPerUnit } from "@/lib/domain/x402-networks";
import { decryptSecret, deriveKey, encryptSecret } from "@/lib/platform/crypto";
import type { Transaction } from "@/lib/platform/transaction";
import type { Books } from "@/lib/records/books/books";
import { withContext } from "../decisions/close-hold";
import { recordDecision } from "../payments/record-decision";
import type { Offer } from "./read-challenge";
import { readTreasuryKey } from "./treasury";

const PAYLOAD = "x402 payload";
/** If the chain stays silent this long after a signature runs out, the hold is settled and flagged. */
const CHAIN_PATIENCE_MS = 60 * 60 * 1000;

export async function findPayload(tx: Transaction, decisionId: string): Promise<JsonObject | undefined> {
  const row = await tx.db.x402Authorization.findUnique({ where: { decisionId } });
  return row ? (JSON.parse(decryptSecret(row.encryptedPayload, PAYLOAD)) as JsonObject) : undefined;
}

export function signIou(decisionId: string): string {
  return createHmac("sha256", deriveKey("iou")).update(decisionId).digest("base64url");
}

/** For an approved hold that has no signature yet. */
export async function signIn(tx: Transaction, books: Books, approved: Decision, offer: Offer) {
  // A review can take a day, and the agent may have been stopped since.
  const details = stoppages(
    books.chainOf(approved.agent, approved.runId),
    books.controls,
    books.now.getTime(),
  );
  if (details[0]) throw new OutlayError("no_longer_fits", details[0].message, { details });

  const { id: decisionId, amount } = approved;
  const validBeforeSeconds = Math.floor(books.now.getTime() / 1000) + offer.validForSeconds;
  const validBefore = new Date(validBeforeSeconds * 1000);
  let payload: JsonObject = { decisionId, signature: signIou(decisionId) };
  let signed = withContext(
    { ...approved, expiresAt: validBefore },
    { validBefore: validBefore.toISOString() },
  );

  if (offer.onChain) {
    const { chain, address: to } = offer.onChain;
    const { signTransfer } = await import("./chain");
    const nonce = `0x${randomBytes(32).toString("hex")}` as const;
    const transfer = {
      to,
      value: amount / nanosPerUnit(chain),
      validBefore: BigInt(validBeforeSeconds),
      nonce,
    };
    const { signature, authorization } = await signTransfer(await readTreasuryKey(tx), chain, transfer);
    payload = { signature, authorization };
    const expiresAt = new Date(validBefore.getTime() + CHAIN_PATIENCE_MS);
    signed = withContext({ ...signed, expiresAt }, { from: authorization.from, nonce });
  }

  const encryptedPayload = encryptSecret(JSON.stringify(payload), PAYLOAD);
  await tx.db.x402Authorization.create({
    data: { decisionId, encryptedPayload, nextCheckAt: offer.onChain && books.now },
  });
  return { decision: recordDecision(books, signed), payload };
}

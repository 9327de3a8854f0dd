import type { PublicKeys, Receipt, ReceiptClaims } from "../types/evidence.js";
import { decodeBase64 } from "./base64.js";
import { ReceiptVerificationError } from "./errors.js";
import { isRecord, parseJson } from "./json.js";
import { path, type RequestOptions, type Transport } from "./transport.js";

const RECEIPT_TYPE = "outlay-receipt+jwt";

export function getReceipt(transport: Transport, id: string, options?: RequestOptions): Promise<Receipt> {
  return transport.request({ ...options, method: "GET", path: path`/decisions/${id}/receipt` });
}

export function getPublicKeys(transport: Transport, options?: RequestOptions): Promise<PublicKeys> {
  return transport.request({ ...options, method: "GET", path: "/.well-known/jwks.json", atRoot: true });
}

/** Checks a receipt's signature, with no network call, and gives what it says. A rejection has a receipt too. */
export async function verifyReceipt(
  receipt: string | Pick<Receipt, "jws">,
  { keys }: PublicKeys,
): Promise<ReceiptClaims> {
  const parts = (typeof receipt === "string" ? receipt : receipt.jws).trim().split(".");
  const [headerBytes, payload, signature] = parts.map((part) =>
    decodeBase64(part.replaceAll("-", "+").replaceAll("_", "/")),
  );
  const header = readJson(headerBytes);
  if (parts.length !== 3 || !signature || !isRecord(header) || header.typ !== RECEIPT_TYPE) {
    throw new ReceiptVerificationError("This is not an Outlay receipt.");
  }
  const jwk = keys.find(({ kid }) => kid === header.kid);
  if (!jwk)
    throw new ReceiptVerificationError("The receipt is signed by a key that is not among those given.");

  const { kty, crv, x } = jwk;
  const key = await crypto.subtle.importKey("jwk", { kty, crv, x }, "Ed25519", false, ["verify"]);
  const signed = new TextEncoder().encode(parts.slice(0, 2).join("."));
  if (!(await crypto.subtle.verify("Ed25519", key, signature, signed))) {
    throw new ReceiptVerificationError("The receipt does not match its signature.");
  }
  return readJson(payload) as ReceiptClaims;
}

function readJson(bytes: Uint8Array | undefined): unknown {
  return parseJson(new TextDecoder().decode(bytes));
}

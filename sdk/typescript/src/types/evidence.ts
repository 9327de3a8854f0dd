import type { Mandate } from "./agent.js";
import type { Decision } from "./decision.js";

export interface PublicKey {
  kty: "OKP";
  crv: "Ed25519";
  x: string;
  kid: string;
  alg: "EdDSA";
  use: "sig";
}

/** A JSON Web Key Set. The first key is the one that signs now. */
export interface PublicKeys {
  keys: PublicKey[];
}

export interface ReceiptClaims {
  /** The installation's address. */
  iss: string;
  /** The decision's id. */
  sub: string;
  /** When it was signed, in seconds since 1970. */
  iat: number;
  request: Pick<
    Decision,
    "agent" | "amount" | "to" | "purpose" | "runId" | "hold" | "origin" | "metadata" | "createdAt"
  >;
  mandate: { version: number; rules: Mandate } | null;
  verdict: Pick<
    Decision,
    "status" | "state" | "reasons" | "details" | "warnings" | "settledAmount" | "refundedAmount" | "updatedAt"
  >;
  reviews: Decision["reviews"];
  /** The block that sealed this state. Null in the moment before that. */
  block: number | null;
}

export interface Receipt {
  /** The receipt itself. Keep or pass on this; the other fields repeat what is in it. */
  jws: string;
  keyId: string;
  claims: ReceiptClaims;
}

export interface Evidence {
  /** The latest. Null until there is a record to seal. */
  checkpoint: { block: number; hash: string; sealedAt: string; jws: string } | null;
  unsealed: number;
}

export interface BundleQuery {
  /** A date such as "2027-01-31" means that day's start in `timeZone`. */
  since?: string | Date;
  /** Up to, and not including, this date or time. */
  until?: string | Date;
  timeZone?: string;
}

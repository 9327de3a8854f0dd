import { z } from "zod";
import { decisionSchema } from "./decisions";
import { boundIn, timeOut, timeZoneIn } from "./fields";
import { mandateSchema } from "./mandates";
import { operation } from "./operation";

const read = { method: "GET", tag: "Evidence" } as const;

const publicKeySchema = z
  .object({
    kty: z.literal("OKP"),
    crv: z.literal("Ed25519"),
    x: z.string(),
    kid: z.string().describe("The key's RFC 7638 thumbprint."),
    alg: z.literal("EdDSA"),
    use: z.literal("sig"),
  })
  .meta({ id: "PublicKey" });
export type PublicKey = z.infer<typeof publicKeySchema>;

export const getPublicKeys = operation({
  ...read,
  path: "/.well-known/jwks.json",
  summary: "Get the public keys that check receipts, checkpoints and bundles",
  description: "A JSON Web Key Set. The first key is the one that signs now.",
  who: ["anyone"],
  response: z.object({ keys: z.array(publicKeySchema) }),
});

const receiptClaimsSchema = z
  .object({
    iss: z.string().describe("The installation's address."),
    sub: z.string().describe("The decision's id."),
    iat: z.int().describe("When it was signed, in seconds since 1970."),
    request: decisionSchema.pick({
      agent: true,
      amount: true,
      to: true,
      purpose: true,
      runId: true,
      hold: true,
      origin: true,
      metadata: true,
      createdAt: true,
    }),
    mandate: z.object({ version: z.int(), rules: mandateSchema }).nullable(),
    verdict: decisionSchema.pick({
      status: true,
      state: true,
      reasons: true,
      details: true,
      warnings: true,
      settledAmount: true,
      refundedAmount: true,
      updatedAt: true,
    }),
    reviews: decisionSchema.shape.reviews,
    block: z.int().nullable().describe("The block that sealed this state. Null in the moment before that."),
  })
  .meta({ id: "ReceiptClaims" });
export type ReceiptClaims = z.infer<typeof receiptClaimsSchema>;

const receiptSchema = z
  .object({
    jws: z.string().describe("The receipt: a compact JWS, signed with Ed25519."),
    keyId: z.string(),
    claims: receiptClaimsSchema,
  })
  .meta({ id: "Receipt" });
export type Receipt = z.infer<typeof receiptSchema>;

export const getReceipt = operation({
  ...read,
  path: "/api/v1/decisions/{id}/receipt",
  summary: "Get a signed receipt for a decision as it stands",
  description: "A decision that no longer matches its seal gets a 409, and no receipt.",
  who: ["viewer", "agent"],
  response: receiptSchema,
});

const evidenceSchema = z
  .object({
    checkpoint: z
      .object({
        block: z.int(),
        hash: z.string().describe("The SHA-256 of `jws`, which the next checkpoint names."),
        sealedAt: timeOut,
        jws: z.string(),
      })
      .nullable()
      .describe("The latest. Null until there is a record to seal."),
    unsealed: z.int().describe("Records that wait to be sealed."),
  })
  .meta({ id: "Evidence" });
export type Evidence = z.infer<typeof evidenceSchema>;

export const getEvidence = operation({
  ...read,
  path: "/api/v1/evidence",
  summary: "Get the hash chain's latest checkpoint",
  who: ["viewer"],
  response: evidenceSchema,
});

const bundleQuery = z.strictObject({
  since: boundIn
    .optional()
    .describe("A date means that day's start in `timeZone`. The default is the start."),
  until: boundIn.optional().describe("Up to, and not including, this date or time. The default is no end."),
  timeZone: timeZoneIn.default("UTC"),
});
export type BundleQuery = z.output<typeof bundleQuery>;

export const downloadBundle = operation({
  ...read,
  path: "/api/v1/evidence/bundle",
  summary: "Download the evidence for a range of dates",
  description: "JSON Lines, which `outlay verify FILE --key KEYS` checks offline.",
  who: ["viewer"],
  query: bundleQuery,
  contentType: "application/x-ndjson",
  response: z.string(),
});

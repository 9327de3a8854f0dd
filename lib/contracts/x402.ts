import { z } from "zod";
import { decisionSchema } from "./decisions";
import {
  actorSchema,
  amountOut,
  counterpartyIn,
  jsonObject,
  pageOf,
  pageQuery,
  textIn,
  timeOut,
} from "./fields";
import { httpUrlIn } from "./merchants";
import { operation } from "./operation";
import { MAX_PURPOSE_LENGTH } from "./payments";

const SCHEMES = ["exact", "iou"] as const;

function hexIn(digits: number, problem: string) {
  return z
    .string()
    .trim()
    .regex(new RegExp(`^(0x)?[0-9a-f]{${digits}}$`, "i"), problem)
    .transform((text) => `0x${text.slice(-digits).toLowerCase()}` as const);
}

export const addressIn = hexIn(40, "must be an address of 40 hex digits");

/** The port is left out, so that a mandate's lists cannot be dodged by changing it. */
export const hostOf = ({ hostname }: URL) => hostname.replace(/\.+$/, "");

/** The `context` of a decision whose origin is x402. */
export const x402ContextSchema = z.object({
  scheme: z.enum(SCHEMES),
  network: z.string(),
  host: z.string().nullable(),
  resource: z.string().nullable(),
  address: z.string().nullable(),
  /** The rest comes with the signature, and the transaction once the chain has it. */
  from: z.string().optional(),
  nonce: z.string().optional(),
  validBefore: z.string().optional(),
  transaction: z.string().nullable().optional(),
});
export type X402Context = z.infer<typeof x402ContextSchema>;

const challengeIn = z.strictObject({
  challenge: z
    .union([z.string(), jsonObject], { error: "must be a challenge: a JSON object, or one in base64" })
    .describe("The PAYMENT-REQUIRED header of version 2, or the 402 body of version 1."),
  url: httpUrlIn
    .nullish()
    .describe("The address that was called. Default: the one that the challenge names."),
});
export type ChallengeInput = z.output<typeof challengeIn>;

const x402PaymentSchema = decisionSchema
  .extend({
    paymentHeader: z
      .object({ name: z.string(), value: z.string() })
      .nullable()
      .describe("What to send to the seller, if the payment is approved."),
  })
  .meta({ id: "X402Payment" });
export type X402PaymentView = z.infer<typeof x402PaymentSchema>;

const settingsSchema = z
  .object({
    treasuryAddress: z.string().nullable().describe("Null until an admin sets a treasury key."),
    networks: z.array(
      z.object({
        network: z.string(),
        name: z.string(),
        testnet: z.boolean(),
        asset: z.string().describe("The address of its USDC."),
        rpcHost: z.string().nullable().describe("Null where the network is off."),
      }),
    ),
  })
  .meta({ id: "X402Settings" });
export type X402SettingsView = z.infer<typeof settingsSchema>;

const payeeSchema = z
  .object({
    id: z.string(),
    host: z.string(),
    address: z.string(),
    confirmedBy: actorSchema,
    createdAt: timeOut,
  })
  .meta({ id: "X402Payee" });
export type X402PayeeView = z.infer<typeof payeeSchema>;

const tag = "x402";

export const createX402Payment = operation({
  method: "POST",
  path: "/api/v1/x402/payments",
  tag,
  summary: "Pay an x402 challenge",
  description:
    "The same Idempotency-Key gives the same signature. To use a queued payment once it is approved, send its challenge again.",
  who: ["agent"],
  headers: ["Idempotency-Key", "Outlay-Run-Id"],
  body: challengeIn.extend({ purpose: textIn(MAX_PURPOSE_LENGTH).nullish() }),
  response: x402PaymentSchema,
  refusal: x402PaymentSchema,
});

export const quoteX402Payment = operation({
  method: "POST",
  path: "/api/v1/x402/quotes",
  tag,
  summary: "See which offer of a challenge would be paid, and store nothing",
  who: ["agent"],
  body: challengeIn,
  response: z.object({
    offerIndex: z.int(),
    scheme: z.enum(SCHEMES),
    network: z.string(),
    amount: amountOut,
    to: z.string(),
    address: z.string().nullable(),
  }),
});

export const checkX402Payment = operation({
  method: "POST",
  path: "/api/v1/x402/payments/{id}/check",
  tag,
  summary: "Ask the chain about a signed payment now",
  description: "Outlay also asks by itself. A transaction is recorded only if the chain bears it out.",
  who: ["agent", "reviewer"],
  body: z.strictObject({ transaction: hexIn(64, "must be a transaction hash of 64 hex digits").nullish() }),
  response: decisionSchema,
});

const configuring = { tag, who: ["admin"], response: settingsSchema } as const;

export const getX402Settings = operation({
  ...configuring,
  method: "GET",
  path: "/api/v1/x402/settings",
  summary: "Get the treasury's address and the networks",
});

export const setX402Treasury = operation({
  ...configuring,
  method: "PUT",
  path: "/api/v1/x402/treasury",
  summary: "Set the treasury key",
  description: "It is stored encrypted, and never shown again.",
  body: z.strictObject({ privateKey: hexIn(64, "must be a private key of 64 hex digits") }),
});

export const removeX402Treasury = operation({
  ...configuring,
  method: "DELETE",
  path: "/api/v1/x402/treasury",
  summary: "Remove the treasury key, which stops all payments on chains",
});

export const setX402Network = operation({
  ...configuring,
  method: "PUT",
  path: "/api/v1/x402/networks/{network}",
  summary: "Turn a network on",
  description: "The RPC URL must answer with that network's chain id. It is stored encrypted.",
  body: z.strictObject({ rpcUrl: httpUrlIn }),
});

export const removeX402Network = operation({
  ...configuring,
  method: "DELETE",
  path: "/api/v1/x402/networks/{network}",
  summary: "Turn a network off",
});

export const listX402Payees = operation({
  method: "GET",
  path: "/api/v1/x402/payees",
  tag,
  summary: "List the confirmed pairs of host and address",
  who: ["viewer"],
  query: pageQuery,
  response: pageOf(payeeSchema),
});

export const confirmX402Payee = operation({
  method: "POST",
  path: "/api/v1/x402/payees",
  tag,
  summary: "Confirm that an address belongs to a host",
  who: ["admin"],
  body: z.strictObject({
    host: counterpartyIn
      .transform((text) => (text.includes("://") ? text : `https://${text}`))
      .refine((text) => httpUrlIn.safeParse(text).success, "must be a host, such as api.example.com")
      .transform((text) => hostOf(new URL(text))),
    address: addressIn,
  }),
  status: 201,
  response: payeeSchema,
});

export const removeX402Payee = operation({
  method: "DELETE",
  path: "/api/v1/x402/payees/{id}",
  tag,
  summary: "Withdraw a confirmation",
  who: ["admin"],
  response: payeeSchema,
});

// The facilitator's shapes are x402's own, so fields that Outlay does not know are let through.
const facilitating = { tag, who: ["merchant"] } as const;
const presentedIn = z.looseObject({
  paymentPayload: z.looseObject({ payload: jsonObject }),
  paymentRequirements: z.looseObject({
    scheme: z.string(),
    network: z.string(),
    asset: z.string(),
    amount: z.string(),
    payTo: z.string(),
    extra: jsonObject.nullish(),
  }),
});
export type Presented = z.output<typeof presentedIn>;

export const listFacilitatorKinds = operation({
  ...facilitating,
  method: "GET",
  path: "/api/v1/x402/facilitator/supported",
  summary: "Facilitator: list what it settles",
  response: z.object({
    kinds: z.array(z.object({ x402Version: z.int(), scheme: z.string(), network: z.string() })),
    extensions: z.array(z.string()),
    signers: z.record(z.string(), z.array(z.string())),
  }),
});

export const verifyIou = operation({
  ...facilitating,
  method: "POST",
  path: "/api/v1/x402/facilitator/verify",
  summary: "Facilitator: check an IOU",
  body: presentedIn,
  response: z.object({
    isValid: z.boolean(),
    invalidReason: z.string().optional(),
    invalidMessage: z.string().optional(),
    payer: z.string().optional(),
  }),
});

export const settleIou = operation({
  ...facilitating,
  method: "POST",
  path: "/api/v1/x402/facilitator/settle",
  summary: "Facilitator: settle an IOU",
  description: "It succeeds once. With `extra.void` in the requirements, it gives the payment back instead.",
  headers: ["Idempotency-Key"],
  body: presentedIn,
  response: z.object({
    success: z.boolean(),
    errorReason: z.string().optional(),
    errorMessage: z.string().optional(),
    payer: z.string().optional(),
    transaction: z.string().describe("The decision's id."),
    network: z.string(),
  }),
});

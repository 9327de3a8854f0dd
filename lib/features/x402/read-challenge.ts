// A challenge is a stranger's text. Only the amount, the payee and the network are taken from it.
import { z } from "zod";
import { invalidField, OutlayError } from "@/lib/contracts/errors";
import { counterpartyIn, jsonObject } from "@/lib/contracts/fields";
import { httpUrlIn } from "@/lib/contracts/merchants";
import { parseInput } from "@/lib/contracts/parse-input";
import { addressIn, type ChallengeInput, hostOf } from "@/lib/contracts/x402";
import type { JsonObject } from "@/lib/domain/decision";
import { formatDollars, MAX_PAYMENT, type Nanos } from "@/lib/domain/money";
import { merchantIn } from "@/lib/domain/names";
import { type ChainNetwork, findChainNetwork, type Hex, IOU, nanosPerUnit } from "@/lib/domain/x402-networks";

const MAX_OFFERS = 20;
const MAX_QUOTED_LENGTH = 60;
const MAX_RESOURCE_LENGTH = 500;
/** A seller cannot settle in less, and a longer signature is money that nobody can call back. */
const VALIDITY_SECONDS = { least: 30, most: 300 };

export interface Offer {
  index: number;
  /** As the seller wrote it, since a version 2 payment must echo it. */
  given: JsonObject;
  amount: Nanos;
  /** The counterparty: a merchant's account for an IOU, and otherwise the host. */
  to: string;
  url: URL | undefined;
  /** The URL without its query, which often holds secrets. */
  resource: string | null;
  validForSeconds: number;
  /** Null for an IOU. */
  onChain: { chain: ChainNetwork; address: Hex } | null;
}

const envelopeIn = z.object({
  challenge: z.looseObject({
    x402Version: z.literal([1, 2], { error: "must be 1 or 2" }),
    accepts: z.array(jsonObject).min(1).max(MAX_OFFERS),
    resource: jsonObject.nullish(),
    extensions: jsonObject.nullish(),
  }),
});
export type Challenge = z.output<typeof envelopeIn>["challenge"];

const NOT_UNITS = "must be a whole number above zero, as a string";
const unitsIn = z
  .string({ error: NOT_UNITS })
  .regex(/^0*[1-9]\d{0,77}$/, NOT_UNITS)
  .transform(BigInt);

const termsIn = z.looseObject({
  scheme: z.string(),
  network: z.string(),
  asset: z.string(),
  maxTimeoutSeconds: z.number().positive().nullish(),
  extra: jsonObject.nullish(),
});
type Terms = z.output<typeof termsIn>;

/** Gives the first offer that Outlay can pay, or says what is wrong with each. */
export function readChallenge(input: ChallengeInput, enabledNetworks: readonly string[]) {
  const { challenge } = parseInput(envelopeIn, { challenge: decode(input.challenge) });
  const problems: string[] = [];
  for (const [index, given] of challenge.accepts.entries()) {
    try {
      const url = input.url ?? httpUrlIn.safeParse(challenge.resource?.url ?? given.resource).data;
      return {
        challenge,
        offer: { index, ...readOffer(given, challenge.x402Version, url, enabledNetworks) },
      };
    } catch (error) {
      if (!(error instanceof OutlayError)) throw error;
      problems.push(`Offer ${index + 1}: ${error.message}`);
    }
  }
  const message = `Outlay can pay no offer of this challenge. ${problems.join(" ")}`;
  throw new OutlayError("invalid_request", message, { field: "challenge" });
}

function decode(challenge: ChallengeInput["challenge"]): unknown {
  if (typeof challenge !== "string") return challenge;
  try {
    const text = challenge.trim();
    return JSON.parse(text.startsWith("{") ? text : Buffer.from(text, "base64").toString());
  } catch {
    throw invalidField("challenge", "is not JSON, nor JSON in base64");
  }
}

function readOffer(
  given: JsonObject,
  version: 1 | 2,
  url: URL | undefined,
  enabled: readonly string[],
): Omit<Offer, "index"> {
  const terms = parseInput(termsIn, given);
  const amountField = version === 1 ? "maxAmountRequired" : "amount";
  const units = readField(given, amountField, unitsIn);
  const onChain =
    terms.scheme === IOU.scheme ? null : { chain: readChain(terms, enabled), address: readAddress(given) };
  const amount = onChain ? units * nanosPerUnit(onChain.chain) : units;
  if (amount > MAX_PAYMENT) throw invalidField(amountField, `is more than ${formatDollars(MAX_PAYMENT)}`);

  const { least, most } = VALIDITY_SECONDS;
  return {
    given,
    amount,
    to: onChain ? readHost(url) : readMerchant(terms, given),
    url,
    resource: url ? `${url.origin}${url.pathname}`.slice(0, MAX_RESOURCE_LENGTH) : null,
    validForSeconds: Math.ceil(Math.min(Math.max(terms.maxTimeoutSeconds ?? most, least), most)),
    onChain,
  };
}

function readChain({ scheme, network, asset, extra }: Terms, enabled: readonly string[]): ChainNetwork {
  if (scheme === "prepaid")
    throw invalidField("scheme", '"prepaid" is paid through /tokens and /payment-requests/{id}/pay');
  if (scheme !== "exact") throw invalidField("scheme", `${quote(scheme)} is neither "exact" nor "iou"`);
  const chain = findChainNetwork(network);
  if (!chain) throw invalidField("network", `${quote(network)} is not one that Outlay pays on`);

  const { address, domainName, domainVersion } = chain.usdc;
  if (asset.toLowerCase() !== address.toLowerCase())
    throw invalidField("asset", `${quote(asset)} is not USDC on ${chain.name}, which is ${address}`);
  const signedAs = { assetTransferMethod: "eip3009", name: domainName, version: domainVersion };
  for (const [name, value] of Object.entries(signedAs)) {
    if ((extra?.[name] ?? value) !== value) throw invalidField(`extra.${name}`, `must be "${value}"`);
  }
  if (!enabled.includes(chain.network))
    throw invalidField("network", `${chain.name} is off until an admin sets a treasury key and its RPC URL`);
  return chain;
}

function readAddress(given: JsonObject): Hex {
  const address = readField(given, "payTo", addressIn);
  if (BigInt(address) === 0n) throw invalidField("payTo", "is the zero address, which nobody owns");
  return address;
}

function readHost(url: URL | undefined): string {
  if (!url)
    throw invalidField("url", "is required, since the challenge names no http:// or https:// resource");
  return readField({ url: hostOf(url) }, "url", counterpartyIn);
}

function readMerchant({ network, asset }: Terms, given: JsonObject): string {
  if (network !== IOU.network) throw invalidField("network", `must be "${IOU.network}" for an IOU`);
  if (asset !== IOU.asset) throw invalidField("asset", `must be "${IOU.asset}" for an IOU`);
  const to = readField(given, "payTo", counterpartyIn);
  if (!merchantIn(to)) throw invalidField("payTo", "must be merchant:HANDLE for an IOU");
  return to;
}

function readField<Value>(given: JsonObject, name: string, schema: z.ZodType<Value>): Value {
  return parseInput(z.object({ [name]: schema }), { [name]: given[name] })[name] as Value;
}

/** The agent's model reads these messages, so a seller gets little room to speak in them. */
function quote(text: string): string {
  return JSON.stringify(text.slice(0, MAX_QUOTED_LENGTH));
}

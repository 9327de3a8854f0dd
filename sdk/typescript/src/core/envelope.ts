// What sellers and payers agree on: x402's envelope, and Outlay's two schemes inside it.
import { parseJson } from "./json.js";

export const X402_VERSION = 2;
export const IOU_NETWORK = "iou:outlay";
export const IOU_ASSET = "USD";
/** An IOU's amounts are whole nano-dollars. */
export const IOU_DECIMALS = 9;
export const PREPAID_SCHEME = "prepaid";

export const CHALLENGE_HEADER = "payment-required";
export const TOKEN_HEADER = "outlay-token";
export const TOKEN_META = "outlay/token";

/** A merchant's challenge. With neither id in `extra`, it asks only for a token. */
export interface PrepaidOffer {
  scheme: typeof PREPAID_SCHEME;
  network: typeof IOU_NETWORK;
  asset: typeof IOU_ASSET;
  amount: string;
  payTo: string;
  maxTimeoutSeconds: number;
  extra: { paymentRequestId?: string; refusedDecisionId?: string };
}

export function encodeHeader(value: unknown): string {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/** Gives `undefined` for anything but base64 JSON. */
export function decodeHeader(header: string): unknown {
  try {
    return parseJson(new TextDecoder().decode(Uint8Array.from(atob(header), (char) => char.charCodeAt(0))));
  } catch {
    return undefined;
  }
}

/** Takes a plain decimal with up to nine places, such as "0.05". */
export function toIouUnits(dollars: string): string {
  const [whole = "", fraction = ""] = dollars.split(".");
  return BigInt(whole + fraction.padEnd(IOU_DECIMALS, "0")).toString();
}

export function fromIouUnits(units: string): string {
  const digits = BigInt(units)
    .toString()
    .padStart(IOU_DECIMALS + 1, "0");
  return `${digits.slice(0, -IOU_DECIMALS)}.${digits.slice(-IOU_DECIMALS).replace(/0{1,7}$/, "")}`;
}

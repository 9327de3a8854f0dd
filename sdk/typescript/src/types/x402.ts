import type { Actor, Decision } from "./decision.js";
import type { Amount } from "./money.js";

/** The offer of a challenge that Outlay would pay. */
export interface X402Quote {
  offerIndex: number;
  scheme: "exact" | "iou";
  network: string;
  amount: Amount;
  to: string;
  address: string | null;
}

export interface X402Payment extends Decision {
  /** What to send to the seller, if the payment is approved. */
  paymentHeader: { name: string; value: string } | null;
}

export interface X402Settings {
  /** Null until an admin sets a treasury key. */
  treasuryAddress: string | null;
  networks: {
    network: string;
    name: string;
    testnet: boolean;
    asset: string;
    /** Null where the network is off. */
    rpcHost: string | null;
  }[];
}

/** A host and an address that a person has confirmed as belonging together. */
export interface X402Payee {
  id: string;
  host: string;
  address: string;
  confirmedBy: Actor;
  createdAt: string;
}

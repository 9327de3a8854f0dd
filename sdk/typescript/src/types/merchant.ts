import type { Actor } from "./decision.js";
import type { Amount } from "./money.js";

export interface Merchant {
  handle: string;
  /** The origin that it sells from, if an admin has named one. */
  url: string | null;
  /** Part of Outlay itself. It has no key. */
  builtIn: boolean;
  /** What it has earned, less refunds and payouts. */
  earnings: Amount;
  /** What agents have paid it ahead and not used yet. */
  prepaid: Amount;
  keyHint: string | null;
  createdAt: string;
}

export interface PrepaidBalance {
  merchant: string;
  agent: string;
  balance: Amount;
}

export interface Payout {
  id: string;
  amount: Amount;
  note: string | null;
  by: Actor;
  createdAt: string;
}

export interface Charge {
  /** Also the id of the draw in the agent's ledger. */
  id: string;
  agent: string;
  amount: Amount;
  prepaidRemaining: Amount;
}

export interface PaymentRequest {
  id: string;
  amount: Amount;
  to: string;
  expiresAt: string;
}

export interface Token {
  token: string;
  expiresAt: string;
  expiresInSeconds: number;
}

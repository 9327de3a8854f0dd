import type { Spend } from "../agent/guard.js";
import type { Amount } from "../types/money.js";
import type { Price } from "./tool-pricing.js";
import { checkRequired } from "./toolbox.js";

export interface PaymentToolOptions {
  /** Default: `pay`. */
  name?: string;
  description?: string;
}

export interface PaymentArguments {
  amount: string | number;
  to: string;
  purpose: string;
}

export interface PaymentReceipt {
  status: "paid";
  decisionId: string;
  amount: Amount;
  to: string;
  remaining: Amount | null;
  balance: Amount | null;
}

const DESCRIPTION =
  "Pay a counterparty in US dollars from your budget. The result says what you have left. " +
  "A payment may instead be queued for a person to approve, or rejected with the reasons.";

export function describePaymentTool({ name = "pay", description = DESCRIPTION }: PaymentToolOptions) {
  const schema = {
    type: "object" as const,
    properties: {
      amount: { type: "string", description: 'US dollars as a decimal, such as "12.50".' },
      to: { type: "string", description: "Who is paid: a vendor's name, agent:NAME or merchant:NAME." },
      purpose: { type: "string", description: "What it is for, in words that a reviewer can judge." },
    },
    required: ["amount", "to", "purpose"],
    additionalProperties: false as const,
  };
  return { name, description, schema };
}

export const paymentPrice: Price<PaymentArguments, PaymentReceipt> = {
  price: (args) => args.amount,
  to: (args) => args.to,
  purpose: (args) => args.purpose,
};

export function parsePayment(args: unknown): PaymentArguments {
  const { amount, to, purpose } = checkRequired(args, ["amount", "to", "purpose"]);
  if (typeof amount !== "string" && typeof amount !== "number") {
    throw new Error('amount must be US dollars, such as "12.50".');
  }
  if (typeof to !== "string" || !to.trim()) throw new Error("to must name who is paid.");
  if (typeof purpose !== "string") throw new Error("purpose must be text.");
  return { amount, to, purpose };
}

/** The payment is the gate's own work, so all that is left to do is to report it. */
export function reportPayment(_args: PaymentArguments, spend?: Spend): PaymentReceipt {
  if (!spend) throw new Error("The payment tool cannot be free.");
  const { id, amount, to, remaining, balance } = spend.decision;
  return { status: "paid", decisionId: id, amount, to, remaining, balance };
}

import type { Outlay } from "../agent/agent-client.js";
import type { Decision } from "../types/decision.js";
import type { Amount, AmountInput } from "../types/money.js";
import { UnpaidError } from "./errors.js";

export interface PaymentPrompt {
  amount: Amount;
  /** The counterparty that the mandate is asked about: `merchant:HANDLE`, or the seller's host. */
  payee: string;
  /** The URL or the tool that was called. */
  resource: string;
  /** The address that is paid, for a payment on a chain. */
  address?: string;
}

export interface PayingOptions {
  /** Asked before Outlay is. Anything but `true` declines. Draws on a prepaid balance do not ask. */
  approvePayment?: (prompt: PaymentPrompt) => boolean | Promise<boolean>;
  /** Told of each approved payment. */
  onPayment?: (decision: Decision) => unknown;
  /** Told as soon as a payment is queued, before any waiting. */
  onQueued?: (decision: Decision) => unknown;
  /** How long to wait for a reviewer before giving up with `queued`. Default: 0. */
  waitSeconds?: number;
  /** The most that a merchant may draw from a prepaid balance in one charge. */
  maxPrice?: AmountInput;
}

export async function requireConsent(
  { approvePayment }: PayingOptions,
  prompt: PaymentPrompt,
): Promise<void> {
  if (approvePayment && (await approvePayment(prompt)) !== true) throw new UnpaidError(null);
}

/** `ask` must be safe to repeat: it is called again once a reviewer has approved. */
export async function requireApproval<Answer extends Decision>(
  outlay: Outlay,
  { waitSeconds = 0, onQueued, onPayment }: PayingOptions,
  ask: () => Promise<Answer>,
  signal?: AbortSignal,
): Promise<Answer> {
  let answer = await ask();
  if (answer.status === "queued") {
    await onQueued?.(answer);
    const resolved =
      waitSeconds > 0 ? await outlay.waitForDecision(answer.id, { waitSeconds, signal }) : answer;
    if (resolved.status !== "approved") throw new UnpaidError(resolved);
    answer = await ask();
  }
  if (answer.status !== "approved") throw new UnpaidError(answer);
  await onPayment?.(answer);
  return answer;
}

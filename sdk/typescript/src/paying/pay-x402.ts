import type { Outlay } from "../agent/agent-client.js";
import { hasErrorCode, InvalidRequestError } from "../core/errors.js";
import { isRecord } from "../core/json.js";
import { path } from "../core/transport.js";
import type { X402Payment, X402Quote } from "../types/x402.js";
import { ChallengeError } from "./errors.js";
import type { PaymentKey } from "./lost-answers.js";
import { type PayingOptions, requireApproval, requireConsent } from "./options.js";

export interface X402Request {
  challenge: Record<string, unknown>;
  /** Where the challenge really came from, if that is known. */
  url: string | undefined;
  resource: string;
  key: PaymentKey;
  signal?: AbortSignal | undefined;
}

export interface SignedPayment {
  decisionId: string;
  header: { name: string; value: string };
}

/** Outlay reads the challenge, decides and signs. The same key always gives the same signature. */
export async function payX402(
  outlay: Outlay,
  options: PayingOptions,
  request: X402Request,
): Promise<SignedPayment> {
  const { url, resource, key, signal } = request;
  let { challenge } = request;
  const post = { method: "POST", runId: outlay.runId, signal } as const;
  try {
    if (options.approvePayment) {
      const quoting = { ...post, path: "/x402/quotes", body: { challenge, url }, repeatable: true };
      const { amount, to, address, offerIndex } = await outlay.transport.request<X402Quote>(quoting);
      await requireConsent(options, { amount, payee: to, resource, ...(address !== null && { address }) });
      challenge = { ...challenge, accepts: [(challenge.accepts as unknown[])[offerIndex]] };
    }
    const paying = { ...post, path: "/x402/payments", body: { challenge, url }, accepts402: true };
    const ask = () => outlay.transport.request<X402Payment>({ ...paying, idempotencyKey: key.value });
    const pay = () => requireApproval(outlay, options, ask, signal);
    const { id, paymentHeader } = await pay().catch((error: unknown) => {
      if (key.isCallers || !hasErrorCode(error, "already_closed")) throw error;
      // The payment whose answer was lost has since been freed, so this one is not a second.
      key.value = crypto.randomUUID();
      return pay();
    });
    if (!paymentHeader) throw new ChallengeError(`Outlay approved ${id} but gave no payment header.`);
    return { decisionId: id, header: paymentHeader };
  } catch (error) {
    if (error instanceof InvalidRequestError || hasErrorCode(error, "forbidden"))
      throw new ChallengeError(error.message, { cause: error });
    throw error;
  }
}

/** Has Outlay ask the chain now. It asks by itself soon anyway, so a failure here loses nothing. */
export async function reportReceipt(outlay: Outlay, decisionId: string, receipt: unknown): Promise<void> {
  const transaction = isRecord(receipt) ? receipt.transaction : undefined;
  if (typeof transaction !== "string" || !transaction.startsWith("0x")) return;
  const request = { method: "POST", path: path`/x402/payments/${decisionId}/check`, maxRetries: 0 } as const;
  await outlay.transport.request({ ...request, body: { transaction } }).catch(() => undefined);
}

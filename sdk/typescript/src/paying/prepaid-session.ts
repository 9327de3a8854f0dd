import type { Outlay } from "../agent/agent-client.js";
import { fromIouUnits, PREPAID_SCHEME } from "../core/envelope.js";
import { hasErrorCode } from "../core/errors.js";
import { isRecord } from "../core/json.js";
import { path } from "../core/transport.js";
import type { Decision } from "../types/decision.js";
import type { Token } from "../types/merchant.js";
import { ChallengeError, UnpaidError } from "./errors.js";
import { type PayingOptions, requireApproval, requireConsent } from "./options.js";

const TOKEN_MARGIN_MS = 30_000;

export interface Offer {
  merchant: string;
  amount: string;
  paymentRequestId: string | undefined;
  refusedDecisionId: string | undefined;
}

export function findPrepaidOffer({ accepts }: Record<string, unknown>): Offer | undefined {
  const offers = Array.isArray(accepts) ? accepts.filter(isRecord) : [];
  const offer = offers.find(({ scheme }) => scheme === PREPAID_SCHEME);
  if (!offer) return undefined;
  const { payTo, amount, extra } = offer;
  if (typeof payTo !== "string" || !payTo.startsWith("merchant:"))
    throw new ChallengeError("The challenge's payTo must be merchant:HANDLE.");
  if (typeof amount !== "string" || !/^\d{1,20}$/.test(amount))
    throw new ChallengeError("The challenge's amount must be a whole number of nano-dollars, as a string.");

  const idIn = (name: string) =>
    isRecord(extra) && typeof extra[name] === "string" ? extra[name] : undefined;
  return {
    merchant: payTo,
    amount: fromIouUnits(amount),
    paymentRequestId: idIn("paymentRequestId"),
    refusedDecisionId: idIn("refusedDecisionId"),
  };
}

/** What the calls to one seller share: its token, and the prepayments that are under way. */
export class PrepaidSession {
  #token: { value: string; staleAtMs: number } | undefined;
  readonly #payments = new Map<string, Promise<void>>();
  #callsInFlight = 0;
  /** One for each call. A call whose prepayment went to others may use theirs, but no seller can ask for more. */
  #paymentsAllowed = 0;

  constructor(
    private readonly outlay: Outlay,
    private readonly options: PayingOptions,
    private readonly url: string | undefined,
  ) {}

  get token(): string | undefined {
    return this.#token && Date.now() < this.#token.staleAtMs ? this.#token.value : undefined;
  }

  get isSpent(): boolean {
    return this.#callsInFlight === 0 && this.token === undefined;
  }

  async during<Result>(call: () => Promise<Result>): Promise<Result> {
    this.#callsInFlight++;
    this.#paymentsAllowed++;
    try {
      return await call();
    } finally {
      this.#paymentsAllowed = Math.min(this.#paymentsAllowed, --this.#callsInFlight);
      if (this.#callsInFlight === 0) this.#payments.clear();
    }
  }

  async signIn({ merchant }: Offer): Promise<string> {
    const { token, expiresInSeconds } = await this.#post<Token>("/tokens", {
      merchant,
      maxPrice: this.options.maxPrice,
      url: this.url,
    });
    this.#token = { value: token, staleAtMs: Date.now() + expiresInSeconds * 1000 - TOKEN_MARGIN_MS };
    return token;
  }

  /** Calls that were given the same request share one prompt and one payment. False if it may pay no more. */
  async prepay(offer: Offer, requestId: string, resource: string): Promise<boolean> {
    let payment = this.#payments.get(requestId);
    if (!payment) {
      if (this.#paymentsAllowed === 0) return false;
      this.#paymentsAllowed--;
      payment = this.#pay(offer, requestId, resource);
      this.#payments.set(requestId, payment);
      payment.catch(() => {
        this.#payments.delete(requestId);
        this.#paymentsAllowed = Math.min(this.#paymentsAllowed + 1, this.#callsInFlight);
      });
    }
    await payment;
    return true;
  }

  /** The reasons come from Outlay, since the merchant is told only their codes. */
  async refusal(decisionId: string): Promise<Error> {
    const decision = await this.outlay.getDecision(decisionId);
    return decision.status === "rejected"
      ? new UnpaidError(decision)
      : new ChallengeError(`The seller says that ${decisionId} was refused, but it is ${decision.status}.`);
  }

  async #pay({ amount, merchant }: Offer, requestId: string, resource: string): Promise<void> {
    await requireConsent(this.options, { amount, payee: merchant, resource });
    // Outlay pays only if the request matches what the challenge claimed, and so what was consented to.
    const ask = () =>
      this.#post<Decision>(path`/payment-requests/${requestId}/pay`, { amount, to: merchant });
    await requireApproval(this.outlay, this.options, ask);
  }

  async #post<Answer>(route: string, body: object): Promise<Answer> {
    const { transport, runId } = this.outlay;
    try {
      return await transport.request({
        method: "POST",
        path: route,
        body,
        runId,
        repeatable: true,
        accepts402: true,
      });
    } catch (error) {
      if (hasErrorCode(error, "not_found", "claim_mismatch", "forbidden"))
        throw new ChallengeError(error.message, { cause: error });
      throw error;
    }
  }
}

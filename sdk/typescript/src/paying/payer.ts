import type { Outlay } from "../agent/agent-client.js";
import { type CallName, LostAnswers } from "./lost-answers.js";
import type { PayingOptions } from "./options.js";
import { payX402, reportReceipt, type SignedPayment } from "./pay-x402.js";
import { findPrepaidOffer, PrepaidSession } from "./prepaid-session.js";

export interface Credentials {
  token?: string | undefined;
  payment?: SignedPayment["header"];
}

/** One call to a seller, over HTTP or MCP. */
export interface Exchange<Answer> extends CallName {
  /** The seller's address, if it is known. */
  url: string | undefined;
  /** What a person would call the thing that is bought. */
  resource: string;
  signal?: AbortSignal | undefined;
  send(credentials: Credentials): Promise<Answer>;
  challengeIn(answer: Answer): Promise<Record<string, unknown> | undefined>;
  receiptIn(answer: Answer): unknown;
}

/** Answers a seller's challenges, whatever the scheme and the transport. */
export class Payer {
  readonly #sessions = new Map<string | undefined, PrepaidSession>();
  readonly #lost = new LostAnswers();

  constructor(
    private readonly outlay: Outlay,
    private readonly options: PayingOptions,
  ) {}

  /** Gives the seller's last answer, which is still a challenge if paying did not satisfy it. */
  call<Answer>(exchange: Exchange<Answer>): Promise<Answer> {
    const session = this.#sessionFor(exchange.url && new URL(exchange.url).origin);
    return session.during(async () => {
      let { token } = session;
      const met = new Set<string>();
      for (;;) {
        const answer = await exchange.send({ token });
        const challenge = await exchange.challengeIn(answer);
        if (!challenge) return answer;
        const offer = findPrepaidOffer(challenge);
        if (!offer)
          return [...met].some((step) => step !== "token")
            ? answer
            : this.#payPerCall(exchange, challenge, token);
        if (offer.refusedDecisionId) throw await session.refusal(offer.refusedDecisionId);

        // Signing in first also proves that the site may speak for the merchant which it wants paid.
        const requestId = token && offer.paymentRequestId;
        const step = requestId ? `pay ${requestId}` : "token";
        if (met.has(step)) return answer;
        met.add(step);
        if (!requestId) token = await session.signIn(offer);
        else if (!(await session.prepay(offer, requestId, exchange.resource))) return answer;
        // A review can outlast a token.
        else token = session.token ?? (await session.signIn(offer));
      }
    });
  }

  async #payPerCall<Answer>(exchange: Exchange<Answer>, challenge: Record<string, unknown>, token?: string) {
    const { url, resource, signal } = exchange;
    const key = this.#lost.keyFor(exchange);

    const { decisionId, header } = await payX402(this.outlay, this.options, {
      challenge,
      url,
      resource,
      key,
      signal,
    });
    let answer: Answer;
    try {
      answer = await exchange.send({ token, payment: header });
    } catch (error) {
      this.#lost.keep(exchange, key);
      throw error;
    }
    await reportReceipt(this.outlay, decisionId, exchange.receiptIn(answer));
    return answer;
  }

  #sessionFor(origin: string | undefined): PrepaidSession {
    let session = this.#sessions.get(origin);
    if (session) return session;
    for (const [other, { isSpent }] of this.#sessions) if (isSpent) this.#sessions.delete(other);
    this.#sessions.set(origin, (session = new PrepaidSession(this.outlay, this.options, origin)));
    return session;
  }
}

import { AsyncLocalStorage } from "node:async_hooks";
import {
  CHALLENGE_HEADER,
  encodeHeader,
  IOU_ASSET,
  IOU_NETWORK,
  PREPAID_SCHEME,
  type PrepaidOffer,
  toIouUnits,
  X402_VERSION,
} from "../core/envelope.js";
import { hasErrorCode, InvalidRequestError, OutlayError, UsageError } from "../core/errors.js";
import type { Charge } from "../types/merchant.js";
import type { AmountInput } from "../types/money.js";
import type { OutlayMerchant } from "./merchant-client.js";

const OFFER_SECONDS = 600;

export interface Price {
  price: AmountInput;
  /** Replaces the merchant's own `minimumPayment` for this call. */
  minimumPayment?: AmountInput;
  /** Shown in the agent's ledger. Default: the tool's name, or the method and path. */
  purpose?: string;
}

/** Stops a handler whose caller must sign in or pay first. The middleware answers with the challenge. */
export class PaymentRequiredError extends OutlayError {
  override name = "PaymentRequiredError";
  readonly status = 402;

  constructor(message: string) {
    super(message);
    // Frameworks log the stack of whatever a handler throws, and this is no fault.
    this.stack = `${this.name}: ${message}`;
  }
}

export interface Challenge {
  x402Version: number;
  error: string;
  resource: { url: string };
  accepts: [PrepaidOffer];
}

export interface Call {
  token: string | undefined;
  url: string;
  name: string;
}

// A bundler can give the middleware and a handler a copy of this module each.
const shared = globalThis as { [key: symbol]: AsyncLocalStorage<Sale> | undefined };
const sales = (shared[Symbol.for("outlay.sales")] ??= new AsyncLocalStorage<Sale>());

/** One call to a seller: who makes it, what it has been charged, and what it must do first. */
export class Sale {
  /** Once set, it is the answer, whatever the handler or its framework made of the error. */
  challenge: Challenge | undefined;
  readonly #charges: Promise<Charge>[] = [];

  private constructor(
    private readonly merchant: OutlayMerchant,
    private readonly call: Call,
    private readonly caller: { handle: string; agent: string | null } | { failure: unknown },
  ) {}

  /** It never throws: a call that needs no agent is served even while Outlay is away. */
  static async open(merchant: OutlayMerchant, call: Call): Promise<Sale> {
    try {
      const [handle, agent] = await Promise.all([merchant.handle(), agentBehind(merchant, call.token)]);
      return new Sale(merchant, call, { handle, agent });
    } catch (failure) {
      return new Sale(merchant, call, { failure });
    }
  }

  run<Result>(handler: () => Result): Result {
    return sales.run(this, handler);
  }

  agent(): string {
    if ("failure" in this.caller) throw this.caller.failure;
    return this.caller.agent ?? this.#askForToken();
  }

  token(): string {
    this.agent();
    return this.call.token ?? "";
  }

  charge(price: Price): Promise<Charge> {
    const charge = this.#charge(price);
    this.#charges.push(charge);
    return charge;
  }

  get hasCharges(): boolean {
    return this.#charges.length > 0;
  }

  /** Gives back every charge, those still on their way included. */
  async undo(): Promise<void> {
    for (const charge of await Promise.allSettled(this.#charges.splice(0))) {
      if (charge.status === "fulfilled") await this.merchant.giveBack(charge.value);
    }
  }

  async #charge({ price, minimumPayment, purpose = this.call.name }: Price): Promise<Charge> {
    const token = this.token();
    const outcome = await this.merchant
      .charge({ token, price, minimumPayment, purpose })
      .catch((error: unknown) => {
        if (hasErrorCode(error, "invalid_token")) this.#askForToken();
        if (hasErrorCode(error, "charge_refused"))
          this.#ask(error.message, { refusedDecisionId: error.decisionId });
        throw error;
      });
    if (!("paymentRequest" in outcome)) return outcome;
    const { id, amount } = outcome.paymentRequest;
    const message = `Pay $${amount} first, with POST /api/v1/payment-requests/${id}/pay at Outlay. Then call again.`;
    return this.#ask(message, { paymentRequestId: id }, amount);
  }

  #askForToken(): never {
    const where = 'Send it as the Outlay-Token header, or over MCP as _meta["outlay/token"].';
    return this.#ask(`Get a token for this merchant, with POST /api/v1/tokens at Outlay. ${where}`, {});
  }

  #ask(message: string, extra: PrepaidOffer["extra"], amount = "0"): never {
    if ("failure" in this.caller) throw this.caller.failure;
    const offer: PrepaidOffer = {
      scheme: PREPAID_SCHEME,
      network: IOU_NETWORK,
      asset: IOU_ASSET,
      amount: toIouUnits(amount),
      payTo: `merchant:${this.caller.handle}`,
      maxTimeoutSeconds: OFFER_SECONDS,
      extra,
    };
    const resource = { url: this.call.url };
    this.challenge ??= { x402Version: X402_VERSION, error: message, resource, accepts: [offer] };
    throw new PaymentRequiredError(message);
  }
}

async function agentBehind(merchant: OutlayMerchant, token: string | undefined): Promise<string | null> {
  if (!token) return null;
  try {
    return (await merchant.introspect(token)).agent;
  } catch (error) {
    if (error instanceof InvalidRequestError) return null;
    throw error;
  }
}

export function challengeHeaders(challenge: Challenge): Record<string, string> {
  return {
    "content-type": "application/json; charset=utf-8",
    "cache-control": "no-store",
    [CHALLENGE_HEADER]: encodeHeader(challenge),
  };
}

function currentSale(caller: string): Sale {
  const sale = sales.getStore();
  if (sale) return sale;
  throw new UsageError(
    `${caller} works only inside merchant.express(), merchant.handler() or merchant.mcp().`,
  );
}

/** The handle of the calling agent. A caller with no valid token is asked for one, and the handler stops here. */
export function accountId(): string {
  return currentSale("accountId()").agent();
}

/** The calling agent's token, for this package's own use. `user` names the function that needs it. */
export function callerToken(user: string): string {
  return currentSale(user).token();
}

/** Charges the calling agent, or stops the handler until it has prepaid. If the call then fails, it costs nothing. */
export async function requirePayment(price: Price): Promise<Charge> {
  return currentSale("requirePayment()").charge(price);
}

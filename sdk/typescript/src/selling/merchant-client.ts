import type { ClientOptions } from "../core/client-options.js";
import { listAll, type Paged, type PageQuery } from "../core/paged.js";
import { type IdempotentOptions, path, type RequestOptions, Transport } from "../core/transport.js";
import type { Charge, Merchant, PaymentRequest, PrepaidBalance } from "../types/merchant.js";
import type { AmountInput } from "../types/money.js";
import { type ExpressMiddleware, sellOverExpress } from "./express.js";
import { sellOverFetch } from "./fetch.js";
import { type McpServerLike, sellOverMcp } from "./mcp.js";

export interface MerchantOptions extends ClientOptions {
  /** The least that an agent is asked to prepay. Default: just the price of the call. */
  minimumPayment?: AmountInput;
  /** Told of a failed call whose charge could not be given back. Default: `console.error`. */
  onVoidError?: (error: unknown, charge: Charge) => void;
}

export interface ChargeInput {
  token: string;
  price: AmountInput;
  minimumPayment?: AmountInput;
  /** Shown in the agent's ledger. */
  purpose?: string;
}

/** A seller's side of Outlay. The key comes from `apiKey` or `OUTLAY_MERCHANT_KEY`. */
export class OutlayMerchant {
  readonly transport: Transport;
  readonly #options: MerchantOptions;
  #handle: string | undefined;

  constructor(options: MerchantOptions = {}) {
    this.transport = new Transport(options, "OUTLAY_MERCHANT_KEY");
    this.#options = options;
  }

  /** Lets the Express handlers after it call `accountId` and `requirePayment`. */
  express(): ExpressMiddleware {
    return sellOverExpress(this);
  }

  /** The same for one fetch-style handler, such as a Next route or Hono's `app.fetch`. */
  handler<Req extends Request, Rest extends unknown[]>(
    handler: (request: Req, ...rest: Rest) => Response | Promise<Response>,
  ): (request: Req, ...rest: Rest) => Promise<Response> {
    return (request, ...rest) => sellOverFetch(this, request, () => handler(request, ...rest));
  }

  /** The same for the tools of an MCP server, however it is served. Call it before the server connects. */
  mcp<Server extends McpServerLike>(server: Server): Server {
    sellOverMcp(this, server);
    return server;
  }

  me(options?: RequestOptions): Promise<Merchant> {
    return this.transport.request({ ...options, method: "GET", path: "/merchant" });
  }

  /** This merchant's handle, asked for once. */
  async handle(): Promise<string> {
    return (this.#handle ??= (await this.me()).handle);
  }

  introspect(token: string, options?: RequestOptions): Promise<{ active: boolean; agent: string | null }> {
    const request = { method: "POST", path: "/tokens/introspect", repeatable: true } as const;
    return this.transport.request({ ...options, ...request, body: { token } });
  }

  /** Draws the price from the agent's prepaid balance, or gives the request that the agent must pay first. */
  charge(
    charge: ChargeInput,
    options?: IdempotentOptions,
  ): Promise<Charge | { paymentRequest: PaymentRequest }> {
    const body = { ...charge, minimumPayment: charge.minimumPayment ?? this.#options.minimumPayment };
    const request = { method: "POST", path: "/charges", movesMoney: true, accepts402: true } as const;
    return this.transport.request({ ...options, ...request, body });
  }

  /** Gives a charge back to the agent's prepaid balance. */
  voidCharge(id: string, options?: RequestOptions): Promise<Charge> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: path`/charges/${id}/void`,
      repeatable: true,
    });
  }

  /** For work that failed. It never throws, since the work's own failure is the one to report. */
  async giveBack(charge: Charge): Promise<void> {
    try {
      await this.voidCharge(charge.id);
    } catch (error) {
      if (this.#options.onVoidError) this.#options.onVoidError(error, charge);
      else console.error(`Outlay could not give back ${charge.id}. An admin can refund it.`, error);
    }
  }

  listPrepaidBalances(
    query?: PageQuery & { agent?: string },
    options?: RequestOptions,
  ): Paged<PrepaidBalance> {
    return listAll(this.transport, "/prepaid-balances", query, options);
  }
}

import { listAll, type Paged, type PageQuery } from "../core/paged.js";
import { type IdempotentOptions, path, type RequestOptions, type Transport } from "../core/transport.js";
import type { Merchant, Payout, PrepaidBalance } from "../types/merchant.js";
import type { Amount, AmountInput } from "../types/money.js";

export class MerchantsApi {
  constructor(private readonly transport: Transport) {}

  /** The answer holds the key, which is never shown again. */
  create(
    merchant: { handle: string; url?: string },
    options?: RequestOptions,
  ): Promise<Merchant & { key: string }> {
    return this.transport.request({ ...options, method: "POST", path: "/merchants", body: merchant });
  }

  list(query?: PageQuery & { search?: string }, options?: RequestOptions): Paged<Merchant> {
    return listAll(this.transport, "/merchants", query, options);
  }

  get(handle: string, options?: RequestOptions): Promise<Merchant> {
    return this.transport.request({ ...options, method: "GET", path: path`/merchants/${handle}` });
  }

  /** Names the origin that it sells from. `null` lets it sell from anywhere. */
  edit(handle: string, body: { url: string | null }, options?: RequestOptions): Promise<Merchant> {
    return this.transport.request({
      ...options,
      method: "PATCH",
      path: path`/merchants/${handle}`,
      body,
      repeatable: true,
    });
  }

  rotateKey(
    handle: string,
    body: { graceSeconds?: number } = {},
    options?: RequestOptions,
  ): Promise<{ key: string }> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: path`/merchants/${handle}/rotate-key`,
      body,
    });
  }

  /** Records earnings that were paid to the merchant outside Outlay. */
  recordPayout(
    handle: string,
    body: { amount: AmountInput; note?: string },
    options?: IdempotentOptions,
  ): Promise<Merchant> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: path`/merchants/${handle}/payouts`,
      body,
      movesMoney: true,
    });
  }

  listPayouts(handle: string, query?: PageQuery, options?: RequestOptions): Paged<Payout> {
    return listAll(this.transport, path`/merchants/${handle}/payouts`, query, options);
  }

  /** Returns an agent's unused prepaid balance: all of it, unless `amount` says less. */
  refund(
    handle: string,
    body: { agent: string; amount?: AmountInput },
    options?: IdempotentOptions,
  ): Promise<PrepaidBalance & { refunded: Amount }> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: path`/merchants/${handle}/refunds`,
      body,
      movesMoney: true,
    });
  }

  listPrepaidBalances(
    query?: PageQuery & { merchant?: string; agent?: string },
    options?: RequestOptions,
  ): Paged<PrepaidBalance> {
    return listAll(this.transport, "/prepaid-balances", query, options);
  }
}

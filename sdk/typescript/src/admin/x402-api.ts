import { listAll, type Paged, type PageQuery } from "../core/paged.js";
import { path, type RequestOptions, type Transport } from "../core/transport.js";
import type { X402Payee, X402Settings } from "../types/x402.js";

export class X402Api {
  constructor(private readonly transport: Transport) {}

  getSettings(options?: RequestOptions): Promise<X402Settings> {
    return this.transport.request({ ...options, method: "GET", path: "/x402/settings" });
  }

  /** The key is stored encrypted, and never shown again. */
  setTreasury(privateKey: string, options?: RequestOptions): Promise<X402Settings> {
    return this.transport.request({
      ...options,
      method: "PUT",
      path: "/x402/treasury",
      body: { privateKey },
    });
  }

  removeTreasury(options?: RequestOptions): Promise<X402Settings> {
    return this.transport.request({ ...options, method: "DELETE", path: "/x402/treasury" });
  }

  /** Turns on a network, such as `eip155:8453`. */
  setNetwork(network: string, body: { rpcUrl: string }, options?: RequestOptions): Promise<X402Settings> {
    return this.transport.request({ ...options, method: "PUT", path: path`/x402/networks/${network}`, body });
  }

  removeNetwork(network: string, options?: RequestOptions): Promise<X402Settings> {
    return this.transport.request({ ...options, method: "DELETE", path: path`/x402/networks/${network}` });
  }

  listPayees(query?: PageQuery, options?: RequestOptions): Paged<X402Payee> {
    return listAll(this.transport, "/x402/payees", query, options);
  }

  /** Confirms that an address belongs to a host, so that the first payment to it needs no review. */
  confirmPayee(body: { host: string; address: string }, options?: RequestOptions): Promise<X402Payee> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: "/x402/payees",
      body,
      repeatable: true,
    });
  }

  removePayee(id: string, options?: RequestOptions): Promise<X402Payee> {
    return this.transport.request({ ...options, method: "DELETE", path: path`/x402/payees/${id}` });
  }
}

import { waitForDecision, type WaitOptions } from "../agent/wait-for-decision.js";
import { listAll, type Paged } from "../core/paged.js";
import { path, type IdempotentOptions, type RequestOptions, type Transport } from "../core/transport.js";
import type { Decision, DecisionQuery } from "../types/decision.js";
import type { AmountInput } from "../types/money.js";

export class DecisionsApi {
  constructor(private readonly transport: Transport) {}

  list(query?: DecisionQuery, options?: RequestOptions): Paged<Decision> {
    return listAll(this.transport, "/decisions", query, options);
  }

  get(id: string, options?: RequestOptions): Promise<Decision> {
    return this.transport.request({ ...options, method: "GET", path: path`/decisions/${id}` });
  }

  wait(id: string, options?: WaitOptions): Promise<Decision> {
    return waitForDecision(this.transport, id, options);
  }

  /** `addCounterparty` also puts the counterparty on the agent's allowed list. */
  approve(
    id: string,
    review: { note?: string; addCounterparty?: boolean } = {},
    options?: IdempotentOptions,
  ): Promise<Decision> {
    return this.#change(path`/decisions/${id}/approve`, review, options);
  }

  reject(id: string, review: { note?: string } = {}, options?: IdempotentOptions): Promise<Decision> {
    return this.#change(path`/decisions/${id}/reject`, review, options);
  }

  /** With no amount, it refunds all that is left. */
  refund(id: string, amount?: AmountInput, options?: IdempotentOptions): Promise<Decision> {
    return this.#change(path`/decisions/${id}/refund`, { amount }, options);
  }

  #change(to: string, body: object, options?: IdempotentOptions): Promise<Decision> {
    return this.transport.request({ ...options, method: "POST", path: to, body, movesMoney: true });
  }
}

import { listAll, type Paged } from "../core/paged.js";
import { path, type RequestOptions, type Transport } from "../core/transport.js";
import type { Alert, AlertQuery, AlertRules, AlertRulesInput } from "../types/alert.js";

export class AlertsApi {
  constructor(private readonly transport: Transport) {}

  list(query?: AlertQuery, options?: RequestOptions): Paged<Alert> {
    return listAll(this.transport, "/alerts", query, options);
  }

  acknowledge(id: string, options?: RequestOptions): Promise<Alert> {
    return this.#change("POST", path`/alerts/${id}/acknowledge`, {}, options);
  }

  /** `through` is the newest alert that you have seen. Later ones stay open. */
  acknowledgeAll(
    which: Pick<AlertQuery, "agent" | "type"> & { through?: string } = {},
    options?: RequestOptions,
  ): Promise<{ acknowledged: number }> {
    return this.#change("POST", "/alerts/acknowledge", which, options);
  }

  getRules(handle: string, options?: RequestOptions): Promise<AlertRules> {
    return this.transport.request({ ...options, method: "GET", path: path`/agents/${handle}/alert-rules` });
  }

  /** An omitted field stays, and null turns an alert off. */
  setRules(handle: string, rules: AlertRulesInput, options?: RequestOptions): Promise<AlertRules> {
    return this.#change("PATCH", path`/agents/${handle}/alert-rules`, rules, options);
  }

  #change<Answer>(
    method: "POST" | "PATCH",
    to: string,
    body: object,
    options?: RequestOptions,
  ): Promise<Answer> {
    return this.transport.request({ ...options, method, path: to, body, repeatable: true });
  }
}

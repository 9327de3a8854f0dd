import { listAll, type Paged, type PageQuery } from "../core/paged.js";
import { path, type RequestOptions, type Transport } from "../core/transport.js";
import type { CreatedWebhook, Webhook } from "../types/webhook.js";

export class WebhooksApi {
  constructor(private readonly transport: Transport) {}

  /** Without `events` it gets all of them. The answer holds the secret, which is never shown again. */
  create(
    webhook: { url: string; events?: Webhook["events"]; description?: string },
    options?: RequestOptions,
  ): Promise<CreatedWebhook> {
    return this.transport.request({ ...options, method: "POST", path: "/webhooks", body: webhook });
  }

  list(query?: PageQuery, options?: RequestOptions): Paged<Webhook> {
    return listAll(this.transport, "/webhooks", query, options);
  }

  async delete(id: string, options?: RequestOptions): Promise<void> {
    await this.transport.request({ ...options, method: "DELETE", path: path`/webhooks/${id}` });
  }
}

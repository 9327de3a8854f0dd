import { listAll, type Paged, type PageQuery } from "../core/paged.js";
import { path, type RequestOptions, type Transport } from "../core/transport.js";
import type { DirectoryEntry, DirectorySettings } from "../types/directory.js";
import type { AmountInput } from "../types/money.js";

export class DirectoryApi {
  constructor(private readonly transport: Transport) {}

  list(query?: PageQuery & { search?: string }, options?: RequestOptions): Paged<DirectoryEntry> {
    return listAll(this.transport, "/directory/entries", query, options);
  }

  async remove(id: string, options?: RequestOptions): Promise<void> {
    await this.transport.request({ ...options, method: "DELETE", path: path`/directory/entries/${id}` });
  }

  getSettings(options?: RequestOptions): Promise<DirectorySettings> {
    return this.transport.request({ ...options, method: "GET", path: "/directory/settings" });
  }

  /** An omitted field stays. A price of zero makes that tool free. */
  setSettings(
    body: { public?: boolean; addPrice?: AmountInput; editPrice?: AmountInput },
    options?: RequestOptions,
  ): Promise<DirectorySettings> {
    return this.transport.request({
      ...options,
      method: "PATCH",
      path: "/directory/settings",
      body,
      repeatable: true,
    });
  }
}

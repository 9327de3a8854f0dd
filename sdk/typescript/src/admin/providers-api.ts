import { listAll, type Paged } from "../core/paged.js";
import { path, type RequestOptions, type Transport } from "../core/transport.js";
import type {
  ModelPrice,
  ModelPriceInput,
  Provider,
  ProviderInput,
  ProviderName,
} from "../types/provider.js";

/** The vendor keys and prices behind the model gateway. */
export class ProvidersApi {
  constructor(private readonly transport: Transport) {}

  list(options?: RequestOptions): Paged<Provider> {
    return listAll(this.transport, "/providers", {}, options);
  }

  set(name: ProviderName, provider: ProviderInput, options?: RequestOptions): Promise<Provider> {
    return this.transport.request({
      ...options,
      method: "PUT",
      path: path`/providers/${name}`,
      body: provider,
    });
  }

  delete(name: ProviderName, options?: RequestOptions): Promise<Provider> {
    return this.transport.request({ ...options, method: "DELETE", path: path`/providers/${name}` });
  }

  listPrices(name: ProviderName, options?: RequestOptions): Paged<ModelPrice> {
    return listAll(this.transport, path`/providers/${name}/prices`, {}, options);
  }

  /** Replaces a bundled price, or prices a model that Outlay does not know. */
  setPrice(
    name: ProviderName,
    model: string,
    price: ModelPriceInput,
    options?: RequestOptions,
  ): Promise<ModelPrice> {
    const pricePath = path`/providers/${name}/prices/${model}`;
    return this.transport.request({ ...options, method: "PUT", path: pricePath, body: price });
  }

  async deletePrice(name: ProviderName, model: string, options?: RequestOptions): Promise<void> {
    await this.transport.request({
      ...options,
      method: "DELETE",
      path: path`/providers/${name}/prices/${model}`,
    });
  }
}

import {
  calcPrice,
  type ModelInfo,
  type ModelPrice,
  type PriceOptions,
  type Usage,
} from "@pydantic/genai-prices";
import type { ProviderName } from "@/lib/contracts/providers";
import { type Nanos, toNanos } from "@/lib/domain/money";
import type { OverrideRates } from "../providers/price-overrides";
import { GatewayError } from "./refusal";

/** One model's prices, fixed when a call begins so that its hold and its settlement agree. */
export interface PriceList {
  contextWindow: number | undefined;
  /** Whether it has a rate such as `output_mtok`. The library would count a missing one as free. */
  has(rate: string): boolean;
  hasTier(serviceTier: string): boolean;
  costOf(usage: Usage, serviceTier?: string): Nanos;
}

export interface BundledPrice {
  model: ModelInfo;
  rates: ModelPrice;
}

export function findBundledPrice(provider: ProviderName, model: string, at: Date): BundledPrice | undefined {
  const found = calcPrice({}, model, { providerId: provider, timestamp: at });
  return found ? { model: found.model, rates: found.model_price } : undefined;
}

export function toPriceList(
  { provider, model, at }: { provider: ProviderName; model: string; at: Date },
  bundled: BundledPrice | undefined,
  override: OverrideRates | undefined,
): PriceList {
  const priced = override ? withOverride(model, bundled, override) : bundled;
  if (priced?.rates.input_mtok === undefined) throw modelNotPriced(provider, model);

  const models = [{ ...priced.model, match: { equals: model } }];
  const options: PriceOptions = {
    provider: { id: provider, name: provider, api_pattern: "", models },
    timestamp: at,
  };
  return {
    contextWindow: priced.model.context_window,
    has: (rate) => priced.rates[rate] !== undefined,
    hasTier: (tier) => priced.model.price_variants?.some(({ when }) => when.service_tier === tier) ?? false,
    costOf(usage, serviceTier) {
      const priceContext = serviceTier ? { service_tier: serviceTier } : undefined;
      const price = calcPrice(usage, model, { ...options, priceContext });
      if (!price) throw modelNotPriced(provider, model);
      // The library works in floats, whose error lies far below the nano-dollar that this rounds to.
      return toNanos(price.total_price);
    },
  };
}

/** An override replaces every token rate. Search fees and the context window carry over. */
function withOverride(id: string, bundled: BundledPrice | undefined, override: OverrideRates): BundledPrice {
  const given = {
    input_mtok: override.input,
    output_mtok: override.output,
    cache_read_mtok: override.cachedInput,
    cache_write_mtok: override.cacheWrite ?? override.input,
    cache_write_1h_mtok: override.cacheWriteOneHour,
    web_searches_kcount: bundled?.rates.web_searches_kcount,
    storage_searches_kcount: bundled?.rates.storage_searches_kcount,
  };
  const rates = Object.fromEntries(Object.entries(given).filter(([, rate]) => rate != null)) as ModelPrice;
  const contextWindow = override.contextWindow ?? bundled?.model.context_window;
  return { rates, model: { id, match: { equals: id }, prices: rates, context_window: contextWindow } };
}

function modelNotPriced(provider: ProviderName, model: string): GatewayError {
  const message = `Outlay has no ${provider} price for "${model}" on this route, and never treats a model as free. Check the name, or have an admin set its price in Settings, Providers.`;
  return new GatewayError(402, "model_not_priced", message, { field: "model" });
}

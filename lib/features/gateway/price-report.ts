import { extractUsage, findProvider } from "@pydantic/genai-prices";
import { MAX_TOKENS } from "@/lib/contracts/providers";
import { MAX_PAYMENT, type Nanos } from "@/lib/domain/money";
import type { Endpoint, Report } from "./endpoints/endpoint";
import type { PriceList } from "./price-list";

export interface Charge {
  cost: Nanos;
  counts: {
    /** Cached and cache-written tokens included. */
    inputTokens: number;
    cachedInputTokens: number;
    cacheWriteTokens: number;
    /** Reasoning tokens included. */
    outputTokens: number;
    reasoningTokens: number;
    searches: number;
  };
}

/** Gives nothing for usage that is missing or cannot be right, so that the estimate stands. */
export function priceReport(endpoint: Endpoint, prices: PriceList, report: Report): Charge | undefined {
  const provider = findProvider({ providerId: endpoint.provider });
  if (!provider) return undefined;
  try {
    const extracted = extractUsage(provider, { model: "", usage: report.usage }, endpoint.usageFlavor);
    const usage: typeof extracted.usage = { ...extracted.usage, ...report.searches };
    const counts = {
      inputTokens: usage.input_tokens ?? 0,
      cachedInputTokens: usage.cache_read_tokens ?? 0,
      cacheWriteTokens: usage.cache_write_tokens ?? 0,
      outputTokens: usage.output_tokens ?? 0,
      reasoningTokens: usage.output_reasoning_tokens ?? 0,
      searches: (usage.web_searches ?? 0) + (usage.storage_searches ?? 0),
    };
    // Every call has input. A compatible server that does not count sends zeros.
    if (counts.inputTokens === 0 || !Object.values(counts).every(isCount)) return undefined;
    const cost = prices.costOf(usage, report.serviceTier);
    return cost <= MAX_PAYMENT ? { cost, counts } : undefined;
  } catch {
    // The library throws for a missing count, and for parts that add up to more than their whole.
    return undefined;
  }
}

function isCount(count: number): boolean {
  return Number.isInteger(count) && count >= 0 && count <= MAX_TOKENS;
}

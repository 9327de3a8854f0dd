import type { Amount, AmountInput } from "./money.js";

export type ProviderName = "openai" | "anthropic";

export interface Provider {
  name: ProviderName;
  configured: boolean;
  keyHint: string | null;
  /** `null` for the vendor's own address. */
  baseUrl: string | null;
  defaultMaxOutputTokens: number;
  /** The base URL to give the vendor's SDK. */
  gatewayUrl: string;
  updatedAt: string | null;
}

export interface ProviderInput {
  apiKey: string;
  /** What the vendor's own SDK would take, for a compatible server. */
  baseUrl?: string;
  /** The output bound for a request that sets none. Default: 4096. */
  defaultMaxOutputTokens?: number;
}

type CacheRate = "cachedInput" | "cacheWrite" | "cacheWriteOneHour";

/** US dollars for a million tokens. */
export interface ModelPrice extends Record<CacheRate, Amount | null> {
  provider: ProviderName;
  model: string;
  input: Amount;
  output: Amount;
  contextWindow: number | null;
  updatedAt: string;
}

/** US dollars for a million tokens. A cache rate that is left out is charged as input. */
export interface ModelPriceInput extends Partial<Record<CacheRate, AmountInput>> {
  input: AmountInput;
  output: AmountInput;
  contextWindow?: number;
}

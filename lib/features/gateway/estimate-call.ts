import type { Usage } from "@pydantic/genai-prices";
import { formatDollars, MAX_PAYMENT, type Nanos } from "@/lib/domain/money";
import type { Bound } from "./endpoints/endpoint";
import type { InputTally } from "./endpoints/input-tally";
import type { PriceList } from "./price-list";
import { notBounded } from "./refusal";

/** Tiers that never cost more than the standard rate. */
const STANDARD_OR_LESS = new Set(["default", "flex"]);

export interface Estimate {
  amount: Nanos;
  maxInputTokens: number;
  maxOutputTokens: number;
}

/** The most that a call can cost. `storedTokens` has the sizes of the references that Outlay has seen. */
export function estimateCall(bound: Bound, prices: PriceList, storedTokens: Map<string, number>): Estimate {
  const { outputTokens, searches = {} } = bound;
  if (outputTokens > 0 && !prices.has("output_mtok")) throw notBounded("model", "has no price for output");
  if (prices.has("output_audio_mtok") || prices.has("input_image_mtok")) {
    throw notBounded("model", "makes audio or images, which the gateway does not price");
  }
  if (Object.keys(searches).some((kind) => !prices.has(`${kind}_kcount`))) {
    throw notBounded("tools", "has a search, and this model has no price for one");
  }
  const tier = bound.serviceTier && !STANDARD_OR_LESS.has(bound.serviceTier) ? bound.serviceTier : undefined;
  if (tier && !prices.hasTier(tier))
    throw notBounded("service_tier", `is ${tier}, which has no price for this model`);

  // The model reads its whole context again after each search.
  const passes = 1 + Math.max(searches.web_searches ?? 0, searches.storage_searches ?? 0);
  const inputTokens = passes * boundInput(bound.input, prices.contextWindow, storedTokens);
  const usage = { input_tokens: inputTokens, output_tokens: outputTokens, ...searches };
  const amount = inputBillings(bound, inputTokens)
    .map((billing) => prices.costOf({ ...usage, ...billing }, tier))
    .reduce((most, cost) => (cost > most ? cost : most));

  if (amount > MAX_PAYMENT) throw notBounded("the request", `could cost over ${formatDollars(MAX_PAYMENT)}`);
  return { amount, maxInputTokens: inputTokens, maxOutputTokens: outputTokens };
}

function boundInput(input: InputTally, contextWindow: number | undefined, storedTokens: Map<string, number>) {
  const unseenField = input.unseenField ?? input.references.find(({ id }) => !storedTokens.has(id))?.field;
  if (unseenField && contextWindow === undefined) {
    throw notBounded(unseenField, "adds input of unknown size, and this model's price has no context window");
  }
  const referenced = input.references.reduce((sum, { id }) => sum + (storedTokens.get(id) ?? 0), 0);
  const all = unseenField ? Infinity : input.textTokens + input.imageTokens + referenced;
  // The window does not cap text: a batch of embeddings passes it, and a listed window can be too small.
  return Math.max(input.textTokens, Math.min(all, contextWindow ?? Infinity));
}

/** Each rate that all of the input could be billed at. */
function inputBillings({ cacheWrites }: Bound, tokens: number): Usage[] {
  if (cacheWrites === "none") return [{}];
  const billings: Usage[] = [{}, { cache_read_tokens: tokens }, { cache_write_tokens: tokens }];
  return cacheWrites === "hour"
    ? [...billings, { cache_write_tokens: tokens, cache_write_1h_tokens: tokens }]
    : billings;
}

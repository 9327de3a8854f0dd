// The gateway's bodies are the vendors' own, so these operations describe only what Outlay adds.
import { z } from "zod";
import { operation } from "./operation";
import type { ProviderName } from "./providers";

/** The base URL that each vendor's SDK takes. Anthropic's adds the /v1 itself. */
export const GATEWAY_PATHS = {
  openai: "/gateway/openai/v1",
  anthropic: "/gateway/anthropic",
} as const satisfies Record<ProviderName, string>;

export const MAX_GATEWAY_WAIT_SECONDS = 300;

const tokens = z.int().optional();

/** The `context` of a decision that the gateway opened. The counts appear once the vendor has reported them. */
const modelCallSchema = z.object({
  model: z.string(),
  maxInputTokens: z.int(),
  maxOutputTokens: z.int(),
  inputTokens: tokens,
  cachedInputTokens: tokens,
  cacheWriteTokens: tokens,
  outputTokens: tokens,
  reasoningTokens: tokens,
  searches: tokens,
  /** Why no usage is known. */
  failure: z.string().optional(),
});
export type ModelCall = z.infer<typeof modelCallSchema>;

export function modelCallOf({
  origin,
  context,
}: {
  origin: string;
  context: unknown;
}): ModelCall | undefined {
  return origin === "gateway" ? modelCallSchema.safeParse(context).data : undefined;
}

const vendorBody = z.record(z.string(), z.unknown());

const free = { tag: "Gateway", who: ["agent"], response: vendorBody } as const;
const counting = { ...free, method: "POST", body: vendorBody, maxBodyBytes: 32 * 1024 * 1024 } as const;
const metered = {
  ...counting,
  description:
    "Takes and answers the vendor's own format, streams included. The most that it can cost is held, and the " +
    "reported usage is settled. `Outlay-Purpose` is shown to reviewers, and `Outlay-Wait-Seconds` (up to " +
    `${MAX_GATEWAY_WAIT_SECONDS}) waits for one. Errors are in the vendor's shape.`,
  headers: ["Outlay-Run-Id"],
  refusal: z.looseObject({
    error: z.looseObject({
      code: z.enum(["spend_queued", "spend_rejected", "model_not_priced", "cost_not_bounded"]),
      message: z.string(),
      decisionId: z.string().optional(),
      reasons: z.array(z.string()).optional(),
    }),
  }),
} as const;

export const createChatCompletion = operation({
  ...metered,
  path: "/gateway/openai/v1/chat/completions",
  summary: "OpenAI: create a chat completion",
});

export const createModelResponse = operation({
  ...metered,
  path: "/gateway/openai/v1/responses",
  summary: "OpenAI: create a response",
});

export const createEmbeddings = operation({
  ...metered,
  path: "/gateway/openai/v1/embeddings",
  summary: "OpenAI: create embeddings",
});

export const countResponseTokens = operation({
  ...counting,
  path: "/gateway/openai/v1/responses/input_tokens",
  summary: "OpenAI: count input tokens, free",
});

export const listOpenAiModels = operation({
  ...free,
  method: "GET",
  path: "/gateway/openai/v1/models",
  summary: "OpenAI: list models, free",
});

export const getOpenAiModel = operation({
  ...free,
  method: "GET",
  path: "/gateway/openai/v1/models/{model}",
  summary: "OpenAI: get a model, free",
});

export const createMessage = operation({
  ...metered,
  path: "/gateway/anthropic/v1/messages",
  summary: "Anthropic: create a message",
});

export const countMessageTokens = operation({
  ...counting,
  path: "/gateway/anthropic/v1/messages/count_tokens",
  summary: "Anthropic: count input tokens, free",
});

export const listAnthropicModels = operation({
  ...free,
  method: "GET",
  path: "/gateway/anthropic/v1/models",
  summary: "Anthropic: list models, free",
});

export const getAnthropicModel = operation({
  ...free,
  method: "GET",
  path: "/gateway/anthropic/v1/models/{model}",
  summary: "Anthropic: get a model, free",
});

import { z } from "zod";
import { amountOut, nameIn, paymentAmountIn, timeOut } from "./fields";
import { operation } from "./operation";

const tag = "Providers";

export const PROVIDERS = ["openai", "anthropic"] as const;
export type ProviderName = (typeof PROVIDERS)[number];

export const DEFAULT_MAX_OUTPUT_TOKENS = 4096;
/** Far above any model's context, and low enough that no product of it loses precision. */
export const MAX_TOKENS = 100_000_000;
const MAX_KEY_LENGTH = 4096;
const MAX_URL_LENGTH = 2000;

export const providerIn = z.string().trim().toLowerCase().pipe(z.enum(PROVIDERS));
export const modelIn = nameIn.transform((name) => name.normalize("NFC").toLowerCase());

/** A form sends a count as text, perhaps grouped, and a blank field for none. */
const tokenCountIn = z.preprocess(
  (count) => {
    if (typeof count !== "string") return count;
    const text = count.trim();
    if (text === "") return null;
    return /^(\d+|\d{1,3}([,\s_]\d{3})+)$/.test(text) ? Number(text.replace(/\D/g, "")) : count;
  },
  z.int({ error: "must be a whole number of tokens" }).min(1).max(MAX_TOKENS).nullish(),
);

const providerSchema = z
  .object({
    name: z.enum(PROVIDERS),
    configured: z.boolean(),
    keyHint: z.string().nullable().describe("The key's last four characters, unless the key is short."),
    baseUrl: z.string().nullable().describe("Null for the vendor's own address."),
    defaultMaxOutputTokens: z.int(),
    gatewayUrl: z.string().describe("The base URL to give the vendor's SDK."),
    updatedAt: timeOut.nullable(),
  })
  .meta({ id: "Provider" });
export type ProviderView = z.infer<typeof providerSchema>;

export const listProviders = operation({
  method: "GET",
  path: "/api/v1/providers",
  tag,
  summary: "List the model providers",
  who: ["viewer"],
  response: z.object({ data: z.array(providerSchema), nextCursor: z.null() }),
});

export const setProvider = operation({
  method: "PUT",
  path: "/api/v1/providers/{provider}",
  tag,
  summary: "Store a vendor's key",
  description:
    "`provider` is `openai` or `anthropic`. The key is encrypted and never shown again. " +
    "Every change takes the key anew, so a stored key cannot be pointed at another address.",
  who: ["admin"],
  body: z.strictObject({
    apiKey: z
      .string()
      .trim()
      .overwrite((key) => key.replace(/^bearer\s+/i, ""))
      .min(1)
      .max(MAX_KEY_LENGTH)
      .regex(/^[\x21-\x7e]*$/, "must be one word of ASCII characters; copy it again"),
    baseUrl: z
      .string()
      .trim()
      .max(MAX_URL_LENGTH)
      .nullish()
      .describe("What the vendor's own SDK would take, for a compatible server."),
    defaultMaxOutputTokens: tokenCountIn
      .optional()
      .describe(
        `The output bound for a request that sets none. The default is ${DEFAULT_MAX_OUTPUT_TOKENS}.`,
      ),
  }),
  response: providerSchema,
});

export const removeProvider = operation({
  method: "DELETE",
  path: "/api/v1/providers/{provider}",
  tag,
  summary: "Delete a vendor's key",
  description: "The gateway then refuses calls to that vendor. Its price overrides stay.",
  who: ["admin"],
  response: providerSchema,
});

const modelPriceSchema = z
  .object({
    provider: z.enum(PROVIDERS),
    model: z.string(),
    input: amountOut,
    output: amountOut,
    cachedInput: amountOut.nullable(),
    cacheWrite: amountOut.nullable(),
    cacheWriteOneHour: amountOut.nullable(),
    contextWindow: z.int().nullable(),
    updatedAt: timeOut,
  })
  .meta({ id: "ModelPrice", description: "US dollars for a million tokens." });
export type ModelPriceView = z.infer<typeof modelPriceSchema>;

export const listModelPrices = operation({
  method: "GET",
  path: "/api/v1/providers/{provider}/prices",
  tag,
  summary: "List a provider's price overrides, by model",
  who: ["viewer"],
  response: z.object({ data: z.array(modelPriceSchema), nextCursor: z.null() }),
});

export const setModelPrice = operation({
  method: "PUT",
  path: "/api/v1/providers/{provider}/prices/{model}",
  tag,
  summary: "Set a model's price",
  description:
    "In US dollars for a million tokens. It replaces the bundled price, or prices an unknown model.",
  who: ["admin"],
  body: z.strictObject({
    input: paymentAmountIn,
    output: paymentAmountIn,
    cachedInput: paymentAmountIn.nullish().describe("The default is `input`."),
    cacheWrite: paymentAmountIn.nullish().describe("The default is `input`."),
    cacheWriteOneHour: paymentAmountIn.nullish().describe("The default is `cacheWrite`."),
    contextWindow: tokenCountIn
      .optional()
      .describe("Bounds input that a request does not show, such as a file."),
  }),
  response: modelPriceSchema,
});

export const removeModelPrice = operation({
  method: "DELETE",
  path: "/api/v1/providers/{provider}/prices/{model}",
  tag,
  summary: "Delete a price override",
  who: ["admin"],
  response: z.object({ model: z.string(), deleted: z.literal(true) }),
});

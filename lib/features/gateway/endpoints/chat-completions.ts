import { z } from "zod";
import { parseInput } from "@/lib/contracts/parse-input";
import { notBounded, refuseFields } from "../refusal";
import { countIn, type Endpoint, type Fields, fieldsOf, isFields, itemsOf, textOf } from "./endpoint";
import { InputTally, jsonBytes } from "./input-tally";
import { AUDIO_PROBLEM, pinServiceTier, tallyParts } from "./openai-parts";

const MAX_CHOICES = 128;
const SEARCH_PROBLEM = "searches the web without a limit; use Responses with max_tool_calls";

const choicesIn = z.int().min(1).max(MAX_CHOICES).nullish();

const requestIn = z.object({
  model: z.string(),
  messages: z.array(z.unknown()),
  max_tokens: countIn,
  max_completion_tokens: countIn,
  n: choicesIn,
  best_of: choicesIn,
  modalities: z.array(z.string()).nullish(),
  service_tier: z.string().nullish(),
  stream: z.boolean().nullish(),
});

export const chatCompletions: Endpoint = {
  provider: "openai",
  label: "Chat completion",
  usageFlavor: "chat",

  bound(request, { baseUrl, defaultMaxOutputTokens }) {
    const asked = parseInput(requestIn, request);
    refuseFields(request, { audio: AUDIO_PROBLEM, web_search_options: SEARCH_PROBLEM });
    if (asked.modalities?.some((kind) => kind !== "text"))
      throw notBounded("modalities", "is more than text");
    if (/-search(-|$)/i.test(asked.model.trim())) throw notBounded("model", SEARCH_PROBLEM);

    const { added, serviceTier } = pinServiceTier(asked.service_tier, baseUrl);
    const ownBound = Math.max(asked.max_tokens ?? 0, asked.max_completion_tokens ?? 0);
    if (ownBound === 0) added.max_completion_tokens = defaultMaxOutputTokens;
    if (asked.stream) added.stream_options = { ...fieldsOf(request.stream_options), include_usage: true };

    // Predicted text that the model does not use is billed as output too.
    const eachChoice = (ownBound || defaultMaxOutputTokens) + jsonBytes(request.prediction ?? undefined);
    const outputTokens = eachChoice * Math.max(asked.n ?? 1, asked.best_of ?? 1);
    return { added, input: tallyInput(request), outputTokens, cacheWrites: "short", serviceTier };
  },

  report: (answer) => ({ usage: answer.usage, serviceTier: textOf(answer.service_tier) }),

  follow(progress, chunk, request) {
    if (typeof chunk === "string") return chunk.startsWith("[DONE]") ? "last" : "pass";
    if (chunk.error) {
      progress.failed = true;
      return "last";
    }
    const choices = itemsOf(chunk.choices);
    progress.produced ||= choices.length > 0;
    progress.stopped ||= choices.some((choice) => choice.finish_reason);
    if (!isFields(chunk.usage)) return "pass";

    // Some compatible servers send a running total with every chunk.
    const isFinal = choices.length === 0 || (progress.stopped && (request.n ?? 1) === 1);
    if (isFinal && progress.produced) progress.report = chatCompletions.report(chunk, request);
    return choices.length === 0 && !fieldsOf(request.stream_options).include_usage ? "hide" : "pass";
  },
};

function tallyInput(request: Fields): InputTally {
  const input = new InputTally(request);
  if (request.tools ?? request.functions ?? request.response_format) input.addToolPreamble();
  for (const { type } of itemsOf(request.tools)) {
    if (type !== "function" && type !== "custom")
      throw notBounded("tools", `has the hosted tool ${String(type)}`);
  }
  for (const message of itemsOf(request.messages)) {
    if (message.audio) throw notBounded("messages", AUDIO_PROBLEM);
    tallyParts(input, message.content, "messages");
  }
  return input;
}

// What Chat Completions and Responses have in common.
import { notBounded } from "../refusal";
import { type Fields, fieldsOf, itemsOf } from "./endpoint";
import type { InputTally } from "./input-tally";

/** Above the dearest case, gpt-4o-mini's eight tiles at about 48,000 tokens. */
const IMAGE_TOKENS = 50_000;
const TEXT_PARTS = new Set([
  "text",
  "input_text",
  "output_text",
  "refusal",
  "reasoning_text",
  "summary_text",
]);
const IMAGE_PARTS = new Set(["image_url", "input_image", "computer_screenshot"]);

export const AUDIO_PROBLEM = "uses audio, which the gateway does not price";

export function tallyParts(input: InputTally, parts: unknown, field: string): void {
  for (const part of itemsOf(parts)) {
    const type = String(part.type);
    if (TEXT_PARTS.has(type) || "stdout" in part) continue;
    if (type.includes("audio")) throw notBounded(field, AUDIO_PROBLEM);

    const isScaled = (part.detail ?? fieldsOf(part.image_url).detail) !== "original";
    if (IMAGE_PARTS.has(type) && isScaled) input.addImage(part.image_url, IMAGE_TOKENS);
    else input.addUnseen(field, part.image_url ?? part.file_data ?? part.file);
  }
}

/** OpenAI's `auto` follows a project setting that may be the dearer priority tier, so it is pinned. */
export function pinServiceTier(asked: string | null | undefined, baseUrl: string | null) {
  const isOpen = !asked || asked === "auto";
  // A compatible server may refuse a field that it does not know.
  const added: Fields = isOpen && baseUrl === null ? { service_tier: "default" } : {};
  return { added, serviceTier: isOpen ? undefined : asked };
}

import type { Outlay } from "@outlay/sdk";
import type { GovernedResponsesTools } from "@outlay/sdk/openai";
import OpenAI from "openai";
import type { ResponseInputItem } from "openai/resources/responses/responses";

const MAX_TURNS = 10;

/** Carries the conversation in `input` on until the model answers in words. */
export async function converse(outlay: Outlay, tools: GovernedResponsesTools, input: ResponseInputItem[]) {
  // Through the gateway, the model's own cost counts against the same mandate and run.
  const openai = new OpenAI(outlay.gateway("openai"));
  for (let turn = 0; turn < MAX_TURNS; turn++) {
    const response = await openai.responses.create({ model: "gpt-5-mini", tools: tools.definitions, input });
    const results = await tools.run(response.output);
    input.push(...(response.output as ResponseInputItem[]), ...results);
    if (results.length === 0) return response.output_text;
  }
  throw new Error(`The model was still calling tools after ${MAX_TURNS} turns.`);
}

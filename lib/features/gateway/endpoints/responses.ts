import { z } from "zod";
import { parseInput } from "@/lib/contracts/parse-input";
import { notBounded, refuseFields } from "../refusal";
import { countIn, type Endpoint, type Fields, fieldsOf, itemsOf, type Searches, textOf } from "./endpoint";
import { InputTally } from "./input-tally";
import { pinServiceTier, tallyParts } from "./openai-parts";

/** Tools that the agent defines, and tools that OpenAI defines. The agent runs both, so they cost only tokens. */
const OWN_TOOLS = new Set(["function", "custom", "namespace"]);
const BUILT_IN_TOOLS = new Set(["apply_patch", "computer", "computer_use_preview", "local_shell"]);
const SEARCH_TOOLS = new Map<string, keyof Searches>([
  ["web_search", "web_searches"],
  ["web_search_2025_08_26", "web_searches"],
  ["file_search", "storage_searches"],
]);
/** Input items that carry all of their own content. */
const PLAIN_ITEM = /^(message|(function|custom_tool|computer|shell|local_shell|apply_patch)_call(_output)?)$/;
const LAST_EVENTS = new Set(["response.completed", "response.incomplete", "response.failed"]);
const OPENING_EVENTS = new Set(["response.created", "response.queued", "response.in_progress"]);

const requestIn = z.object({
  max_output_tokens: countIn,
  max_tool_calls: countIn,
  service_tier: z.string().nullish(),
});

export const responses: Endpoint = {
  provider: "openai",
  label: "Response",
  usageFlavor: "responses",

  bound(request, { baseUrl, defaultMaxOutputTokens }) {
    const asked = parseInput(requestIn, request);
    refuseFields(request, {
      background: "reports its usage only after the call has returned",
      prompt: "names a stored prompt, whose model and tools the request does not show",
      context_management: "compacts with further model calls",
    });
    if ((fieldsOf(request.reasoning).mode ?? "standard") !== "standard") {
      throw notBounded(
        "reasoning.mode",
        "is not standard, and does work that max_output_tokens may not cover",
      );
    }

    const { added, serviceTier } = pinServiceTier(asked.service_tier, baseUrl);
    const outputTokens = asked.max_output_tokens ?? defaultMaxOutputTokens;
    const input = tallyInput(request);
    const searches = tallyTools(input, request.tools, asked.max_tool_calls);
    if (request.tools ?? request.text) input.addToolPreamble();
    added.max_output_tokens = outputTokens;
    return { added, input, outputTokens, cacheWrites: "short", searches, serviceTier };
  },

  report(answer) {
    const output = itemsOf(answer.output);
    const count = (type: string) => output.filter((item) => item.type === type).length;
    const searches = { web_searches: count("web_search_call"), storage_searches: count("file_search_call") };
    const responseId = textOf(answer.id);
    const itemIds = output.flatMap((item) => (isBilledAsOutput(item) ? (textOf(item.id) ?? []) : []));
    return {
      usage: answer.usage,
      searches,
      serviceTier: textOf(answer.service_tier),
      stored: responseId && answer.store !== false ? { responseId, itemIds } : undefined,
    };
  },

  follow(progress, event, request) {
    if (typeof event === "string") return "pass";
    const type = String(event.type);
    if (type === "error" || type === "response.failed" || event.error) progress.failed = true;
    else if (!OPENING_EVENTS.has(type)) progress.produced = true;
    if (!LAST_EVENTS.has(type)) return "pass";

    progress.stopped = true;
    const response = fieldsOf(event.response);
    if (response.usage) progress.report = responses.report(response, request);
    return "last";
  },
};

/** Such an item is no larger than its response's output. A search's results are not. */
function isBilledAsOutput({ type }: Fields): boolean {
  return type === "reasoning" || PLAIN_ITEM.test(String(type));
}

function tallyInput(request: Fields): InputTally {
  const input = new InputTally(request);
  if (request.conversation) input.addUnseen("conversation");
  if (request.previous_response_id) {
    // Earlier turns' reasoning was not part of that response's input, so its size does not cover this.
    const recallsAll = fieldsOf(request.reasoning).context === "all_turns";
    input.addReference("previous_response_id", recallsAll ? undefined : request.previous_response_id);
  }
  for (const item of [...itemsOf(request.instructions), ...itemsOf(request.input)]) tallyItem(input, item);
  return input;
}

function tallyItem(input: InputTally, item: Fields): void {
  const type = textOf(item.type) ?? (item.role ? "message" : "item_reference");
  if (PLAIN_ITEM.test(type)) tallyParts(input, item.content ?? item.output, "input");
  else if (type === "reasoning" && item.encrypted_content) return;
  else if (type === "reasoning" || type === "item_reference") input.addReference("input", item.id);
  else if (type === "compaction_trigger") throw notBounded("input", "compacts with further model calls");
  else input.addUnseen("input");
  // An item can bring tools of its own. No search is allowed there, since none would be counted.
  tallyTools(input, item.tools, undefined);
}

function tallyTools(input: InputTally, tools: unknown, maxCalls: number | null | undefined): Searches {
  const searches: Searches = {};
  for (const tool of itemsOf(tools)) {
    const type = String(tool.type);
    const searchKind = SEARCH_TOOLS.get(type);
    if (searchKind) {
      if (!maxCalls) throw notBounded("max_tool_calls", `must be set, and ${type} listed under tools`);
      searches[searchKind] = maxCalls;
      input.addUnseen("tools");
    } else if (BUILT_IN_TOOLS.has(type) || (type === "shell" && runsLocally(tool))) {
      input.addBuiltInTool();
    } else if (!OWN_TOOLS.has(type)) {
      throw notBounded("tools", `has the hosted tool ${type}, whose cost the request does not limit`);
    }
  }
  return searches;
}

function runsLocally(shell: Fields): boolean {
  return (fieldsOf(shell.environment).type ?? "local") === "local";
}

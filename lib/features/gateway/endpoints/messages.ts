import { z } from "zod";
import { parseInput } from "@/lib/contracts/parse-input";
import { notBounded, refuseFields } from "../refusal";
import { type Bound, countIn, type Endpoint, type Fields, fieldsOf, itemsOf, textOf } from "./endpoint";
import { InputTally } from "./input-tally";

/** Anthropic scales an image down to fewer than 5,000 tokens. */
const IMAGE_TOKENS = 8000;
/** Tools that Anthropic defines and the agent runs, so they cost only tokens. */
const BUILT_IN_TOOL = /^(bash|text_editor|memory|computer|computer_toolset|browser_toolset)_\d+$/;
/** Later versions can also run code, which is billed by time. */
const SEARCH_TOOL = "web_search_20250305";
/** Blocks that carry all of their own content. A signature holds its whole thinking, encrypted. */
const PLAIN_BLOCKS = new Set([
  "text",
  "thinking",
  "redacted_thinking",
  "tool_use",
  "server_tool_use",
  "web_search_tool_result",
  "search_result",
]);
const COMPACTION_PROBLEM = "compacts with further model calls";

const requestIn = z.object({
  // Here 0 is a bound: such a request only fills the cache.
  max_tokens: z.union([z.literal(0), countIn], { error: "must be a whole number of tokens" }),
  messages: z.array(z.unknown()),
  tools: z.array(z.object({ type: z.string().nullish(), max_uses: countIn })).nullish(),
});

export const messages: Endpoint = {
  provider: "anthropic",
  label: "Message",
  usageFlavor: "default",

  bound(request, { defaultMaxOutputTokens }) {
    const asked = parseInput(requestIn, request);
    refuseUnpriced(request);

    const input = new InputTally(request);
    const thread = fieldsOf(request.thread);
    const continues = Boolean(request.thread) && thread.type !== "create";
    if (continues) input.addReference("thread", thread.previous_message_id);
    if (asked.tools ?? fieldsOf(request.output_config).format ?? request.output_format)
      input.addToolPreamble();
    for (const message of itemsOf(request.messages)) tallyBlocks(input, message.content);
    const webSearches = tallyTools(input, asked.tools ?? []);
    if (request.thread && webSearches > 0) {
      throw notBounded("thread", "would keep its search tool for later turns, which do not show it");
    }

    const outputTokens = asked.max_tokens ?? defaultMaxOutputTokens;
    return {
      added: { max_tokens: outputTokens },
      input,
      outputTokens,
      // A thread may have cache markers that this turn does not show.
      cacheWrites: request.thread ? "hour" : cacheWritesOf(request),
      searches: webSearches > 0 ? { web_searches: webSearches } : {},
    };
  },

  report(answer, request) {
    const responseId = textOf(answer.id);
    return {
      usage: answer.usage,
      stored: request.thread && responseId ? { responseId, itemIds: [] } : undefined,
    };
  },

  follow(progress, event, request) {
    if (typeof event === "string") return "pass";
    switch (event.type) {
      case "message_start":
        progress.answer = fieldsOf(event.message);
        return "pass";
      case "content_block_start":
        progress.produced = true;
        return "pass";
      case "message_delta": {
        // Its counts are totals, and a null one leaves the opening event's count as it was.
        const counts = Object.entries(fieldsOf(event.usage)).filter(([, count]) => count !== null);
        const usage = { ...fieldsOf(progress.answer?.usage), ...Object.fromEntries(counts) };
        progress.answer = { ...progress.answer, usage };
        progress.stopped ||= Boolean(fieldsOf(event.delta).stop_reason);
        if (progress.stopped && counts.length > 0)
          progress.report = messages.report(progress.answer, request);
        return "pass";
      }
      case "error":
        progress.failed = true;
        return "last";
      default:
        return event.type === "message_stop" ? "last" : "pass";
    }
  },
};

function refuseUnpriced(request: Fields): void {
  refuseFields(request, {
    mcp_servers: "lets the model make any number of further calls",
    container: "is billed by time",
    fallbacks: "may run other models, at other prices",
    compaction: COMPACTION_PROBLEM,
  });
  if (
    itemsOf(fieldsOf(request.context_management).edits).some(({ type }) =>
      textOf(type)?.startsWith("compact"),
    )
  ) {
    throw notBounded("context_management", COMPACTION_PROBLEM);
  }
  for (const [field, standard] of Object.entries({ speed: "standard", inference_geo: "global" })) {
    if ((request[field] ?? standard) !== standard)
      throw notBounded(field, "has a surcharge that is not priced");
  }
}

function tallyBlocks(input: InputTally, blocks: unknown): void {
  for (const block of itemsOf(blocks)) {
    const source = fieldsOf(block.source);
    if (block.type === "image") input.addImage(block.source, IMAGE_TOKENS);
    else if (block.type === "tool_result") tallyBlocks(input, block.content);
    else if (block.type === "document" && source.type === "content") tallyBlocks(input, source.content);
    else if (block.type === "document" && source.type === "text") continue;
    else if (block.tool ?? block.tools) throw notBounded("messages", "adds tools; list them under tools");
    else if (!PLAIN_BLOCKS.has(String(block.type))) input.addUnseen("messages", block.source);
  }
}

/** Gives the most web searches that the tools allow. */
function tallyTools(input: InputTally, tools: NonNullable<z.output<typeof requestIn>["tools"]>): number {
  let webSearches = 0;
  for (const { type, max_uses: maxUses } of tools) {
    if (!type || type === "custom") continue;
    if (BUILT_IN_TOOL.test(type)) {
      input.addBuiltInTool();
    } else if (type === SEARCH_TOOL) {
      if (!maxUses) throw notBounded("tools", `has ${type} without max_uses`);
      webSearches += maxUses;
      input.addUnseen("tools");
    } else {
      throw notBounded("tools", `has the hosted tool ${type}, whose cost the request does not limit`);
    }
  }
  return webSearches;
}

/** A marker can sit at any depth. Quotes inside text are escaped, so only real keys match. */
function cacheWritesOf(request: Fields): Bound["cacheWrites"] {
  const text = JSON.stringify(request);
  if (!text.includes('"cache_control":{')) return "none";
  return text.includes('"ttl":"1h"') ? "hour" : "short";
}

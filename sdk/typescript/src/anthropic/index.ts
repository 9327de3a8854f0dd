import type {
  ContentBlock,
  MessageParam,
  Tool,
  ToolResultBlockParam,
} from "@anthropic-ai/sdk/resources/messages/messages";
import type { Outlay } from "../agent/agent-client.js";
import type { WaitOptions } from "../agent/wait-for-decision.js";
import { parseJson } from "../core/json.js";
import {
  describePaymentTool,
  parsePayment,
  paymentPrice,
  reportPayment,
  type PaymentToolOptions,
} from "../tools/payment-tool.js";
import type { ToolCall } from "../tools/pending-calls.js";
import type { GovernOptions, ResumedCall } from "../tools/tool-gate.js";
import { isFault, outputText, type ToolOutcome } from "../tools/tool-notice.js";
import { eraseToolTypes, Toolbox, type PricedTool, type ToolArguments } from "../tools/toolbox.js";

/** A tool in the form that the vendor's `toolRunner` takes. */
export type RunnableTool = Tool & {
  parse: (input: unknown) => unknown;
  run: (
    input: unknown,
    context?: { toolUse: { id: string }; signal?: AbortSignal | null },
  ) => Promise<string>;
};

export interface GovernedClaudeTools {
  /** Pass as `tools` to `messages.create`. */
  definitions: Tool[];
  /** Pass as `tools` to `beta.messages.toolRunner`, which then writes the loop. */
  runnable: RunnableTool[];
  /** Answers each `tool_use` block in a message's `content`. Empty when the model called no tool. */
  run: (content: ContentBlock[], options?: { signal?: AbortSignal }) => Promise<ToolResultBlockParam[]>;
  /** Runs the call that a decision was holding back. `undefined` where no such call is waiting. */
  resume: (decisionId: string, options?: WaitOptions) => Promise<ResumedCall<MessageParam> | undefined>;
}

/** Puts the gate in front of tools for Anthropic's Messages API. */
export function governTools(
  outlay: Outlay,
  tools: PricedTool<Tool>[],
  options: GovernOptions = {},
): GovernedClaudeTools {
  const toolbox = new Toolbox(outlay, tools, (definition) => definition.input_schema, options);
  const definitions = tools.map((tool) => tool.definition);
  return {
    definitions,
    runnable: definitions.map((definition) => toRunnable(toolbox, definition)),
    async run(content, { signal } = {}) {
      const calls = content
        .filter((block) => block.type === "tool_use")
        .map((block) => toCall(block.id, block.name, block.input));
      return (await toolbox.dispatchAll(calls, signal)).map(([call, outcome]) => toResult(call, outcome));
    },
    resume: (decisionId, wait = {}) =>
      toolbox.gate.resume(decisionId, wait, (call) => toolbox.dispatch(call, wait.signal), toTurns),
  };
}

/** Gives `price`, `to` and `run` the argument type that `parse` returns. */
export function pricedTool<Args = ToolArguments, Result = unknown>(
  tool: PricedTool<Tool, Args, Result>,
): PricedTool<Tool> {
  return eraseToolTypes(tool);
}

/** Lets the model pay a counterparty, and tells it what is left. */
export function paymentTool(options: PaymentToolOptions = {}): PricedTool<Tool> {
  const { name, description, schema } = describePaymentTool(options);
  return pricedTool({
    definition: { name, description, input_schema: schema },
    parse: parsePayment,
    run: reportPayment,
    ...paymentPrice,
  });
}

function toRunnable(toolbox: Toolbox<Tool>, definition: Tool): RunnableTool {
  return {
    ...definition,
    parse: (input) => input,
    async run(input, context) {
      const call = toCall(context?.toolUse.id ?? crypto.randomUUID(), definition.name, input);
      const outcome = await toolbox.dispatch(call, context?.signal ?? undefined);
      // Throwing is how the runner is told to mark a result with `is_error`.
      if (isFault(outcome)) throw new Error(outputText(outcome));
      return outputText(outcome);
    },
  };
}

function toCall(id: string, name: string, input: unknown): ToolCall {
  return { id, name, arguments: JSON.stringify(input ?? null) };
}

function toResult(call: ToolCall, outcome: ToolOutcome): ToolResultBlockParam {
  return {
    type: "tool_result",
    tool_use_id: call.id,
    content: outputText(outcome),
    is_error: isFault(outcome),
  };
}

function toTurns(call: ToolCall, outcome: ToolOutcome): MessageParam[] {
  const input = parseJson(call.arguments);
  return [
    { role: "assistant", content: [{ type: "tool_use", id: call.id, name: call.name, input }] },
    { role: "user", content: [toResult(call, outcome)] },
  ];
}

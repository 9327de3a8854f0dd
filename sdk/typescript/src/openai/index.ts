import type {
  FunctionTool,
  ResponseFunctionToolCall,
  ResponseInputItem,
  ResponseOutputItem,
} from "openai/resources/responses/responses";
import type { Outlay } from "../agent/agent-client.js";
import type { WaitOptions } from "../agent/wait-for-decision.js";
import {
  describePaymentTool,
  parsePayment,
  paymentPrice,
  reportPayment,
  type PaymentToolOptions,
} from "../tools/payment-tool.js";
import type { ToolCall } from "../tools/pending-calls.js";
import type { GovernOptions, ResumedCall } from "../tools/tool-gate.js";
import { outputText, type ToolOutcome } from "../tools/tool-notice.js";
import { eraseToolTypes, Toolbox, type PricedTool, type ToolArguments } from "../tools/toolbox.js";

export interface GovernedResponsesTools {
  /** Pass as `tools`. */
  definitions: FunctionTool[];
  /** Answers each function call in a response's `output`. Empty when the model called no tool. */
  run: (
    output: ResponseOutputItem[],
    options?: { signal?: AbortSignal },
  ) => Promise<ResponseInputItem.FunctionCallOutput[]>;
  /** Runs the call that a decision was holding back. `undefined` where no such call is waiting. */
  resume: (decisionId: string, options?: WaitOptions) => Promise<ResumedCall<ResponseInputItem> | undefined>;
}

/** Puts the gate in front of function tools for the OpenAI Responses API. */
export function governTools(
  outlay: Outlay,
  tools: PricedTool<FunctionTool>[],
  options: GovernOptions = {},
): GovernedResponsesTools {
  const toolbox = new Toolbox(outlay, tools, (definition) => definition.parameters, options);
  return {
    definitions: tools.map((tool) => tool.definition),
    async run(output, { signal } = {}) {
      const calls = output
        .filter((item) => item.type === "function_call")
        .map((item) => ({ id: item.call_id, name: item.name, arguments: item.arguments }));
      return (await toolbox.dispatchAll(calls, signal)).map(([call, outcome]) => toOutput(call, outcome));
    },
    resume: (decisionId, wait = {}) =>
      toolbox.gate.resume<ResponseInputItem>(
        decisionId,
        wait,
        (call) => toolbox.dispatch(call, wait.signal),
        (call, outcome) => [toFunctionCall(call), toOutput(call, outcome)],
      ),
  };
}

/** Gives `price`, `to` and `run` the argument type that `parse` returns. */
export function pricedTool<Args = ToolArguments, Result = unknown>(
  tool: PricedTool<FunctionTool, Args, Result>,
): PricedTool<FunctionTool> {
  return eraseToolTypes(tool);
}

/** Lets the model pay a counterparty, and tells it what is left. */
export function paymentTool(options: PaymentToolOptions = {}): PricedTool<FunctionTool> {
  const { name, description, schema } = describePaymentTool(options);
  return pricedTool({
    definition: { type: "function", name, description, parameters: schema, strict: true },
    parse: parsePayment,
    run: reportPayment,
    ...paymentPrice,
  });
}

function toFunctionCall(call: ToolCall): ResponseFunctionToolCall {
  return { type: "function_call", call_id: call.id, name: call.name, arguments: call.arguments };
}

function toOutput(call: ToolCall, outcome: ToolOutcome): ResponseInputItem.FunctionCallOutput {
  return { type: "function_call_output", call_id: call.id, output: outputText(outcome) };
}

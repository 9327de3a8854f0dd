import {
  RunContext,
  tool,
  type AgentInputItem,
  type FunctionCallItem,
  type FunctionTool,
  type ToolExecuteArgument,
  type ToolInputParameters,
  type ToolOptions,
} from "@openai/agents";
import type { Outlay } from "../agent/agent-client.js";
import type { Spend } from "../agent/guard.js";
import type { WaitOptions } from "../agent/wait-for-decision.js";
import { UsageError } from "../core/errors.js";
import {
  describePaymentTool,
  parsePayment,
  paymentPrice,
  reportPayment,
  type PaymentToolOptions,
} from "../tools/payment-tool.js";
import type { ToolCall } from "../tools/pending-calls.js";
import { ToolGate, type GovernOptions, type ResumedCall } from "../tools/tool-gate.js";
import {
  invalidArgumentsNotice,
  messageOf,
  outputText,
  unpricedNotice,
  type ToolOutcome,
} from "../tools/tool-notice.js";
import type { ToolPricing } from "../tools/tool-pricing.js";

type AnyOptions = ToolOptions<ToolInputParameters>;
type Inputs = [args: unknown, context?: RunContext, details?: Parameters<AgentTool["invoke"]>[2]];
type AgentTool = FunctionTool<unknown, ToolInputParameters>;
/** Carries a resumed call past the framework, which would drop its decision and flatten its outcome. */
type Resumptions = WeakMap<FunctionCallItem, { call: ToolCall; outcome?: ToolOutcome }>;

/** Made by `pricedTool` or `paymentTool`. It cannot run until it has been through `governTools`. */
export interface PricedAgentTool {
  options: Omit<AnyOptions, "execute">;
  pricing: ToolPricing<unknown>;
  parse?: (args: unknown) => unknown;
  run: (inputs: Inputs, spend?: Spend) => unknown;
}

export interface GovernedAgentTools {
  /** Pass as an Agent's `tools`. */
  tools: AgentTool[];
  /** Runs the call that a decision was holding back. `undefined` where no such call is waiting. */
  resume: (
    decisionId: string,
    options?: WaitOptions & { context?: unknown },
  ) => Promise<ResumedCall<AgentInputItem> | undefined>;
}

/** Takes what the Agents SDK's own `tool()` takes, with a price beside it. */
export function pricedTool<Schema extends ToolInputParameters, Context = unknown>(
  definition: ToolOptions<Schema, Context> & { name: string } & ToolPricing<ToolExecuteArgument<Schema>>,
): PricedAgentTool {
  const options = definition as unknown as Omit<AnyOptions, "execute"> & {
    execute: (...inputs: Inputs) => unknown;
  } & ToolPricing<unknown>;
  if ((options.outputSchema as unknown) !== undefined) {
    throw new UsageError(
      `${definition.name} cannot have an outputSchema: "spend_queued" would not match it.`,
    );
  }
  return { options, pricing: options, run: (inputs) => options.execute(...inputs) };
}

/** Lets the model pay a counterparty, and tells it what is left. */
export function paymentTool(options: PaymentToolOptions = {}): PricedAgentTool {
  const { name, description, schema } = describePaymentTool(options);
  return {
    options: { name, description, parameters: schema },
    pricing: paymentPrice as ToolPricing<unknown>,
    parse: parsePayment,
    run: ([args], spend) => reportPayment(parsePayment(args), spend),
  };
}

/** Puts the gate in front of function tools for the OpenAI Agents SDK. */
export function governTools(
  outlay: Outlay,
  pricedTools: PricedAgentTool[],
  options: GovernOptions = {},
): GovernedAgentTools {
  const gate = new ToolGate(outlay, options);
  const resumptions: Resumptions = new WeakMap();
  const tools = pricedTools.map((priced) => buildTool(gate, priced, resumptions));

  async function dispatch(call: ToolCall, context: unknown, signal?: AbortSignal): Promise<ToolOutcome> {
    const target = tools.find(({ name }) => name === call.name);
    if (!target) return { notice: unpricedNotice(call.name) };
    const toolCall = toFunctionCall(call);
    resumptions.set(toolCall, { call });
    const output = await target.invoke(new RunContext(context), call.arguments, { toolCall, signal });
    return (
      resumptions.get(toolCall)?.outcome ?? { notice: { status: "tool_failed", message: messageOf(output) } }
    );
  }

  return {
    tools,
    resume: (decisionId, { context, ...wait } = {}) =>
      gate.resume(decisionId, wait, (call) => dispatch(call, context, wait.signal), toItems),
  };
}

function buildTool(gate: ToolGate, priced: PricedAgentTool, resumptions: Resumptions): AgentTool {
  if (!("pricing" in (priced as object))) {
    const { name } = priced as { name?: string };
    throw new UsageError(`${name} has no price. Make it with pricedTool() in place of tool().`);
  }

  async function pass(inputs: Inputs): Promise<ToolOutcome> {
    const [args, , details] = inputs;
    try {
      priced.parse?.(args);
    } catch (error) {
      return { notice: invalidArgumentsNotice(messageOf(error)) };
    }
    const resumption = details?.toolCall && resumptions.get(details.toolCall);
    const call = resumption?.call ?? {
      id: details?.toolCall?.callId ?? crypto.randomUUID(),
      name: built.name,
      arguments: details?.toolCall?.arguments ?? JSON.stringify(args),
    };
    const run = (spend?: Spend) => priced.run(inputs, spend);
    return gate.pass({ call, args, pricing: priced.pricing, run, signal: details?.signal });
  }

  const execute = async (...inputs: Inputs) => {
    const outcome = await pass(inputs);
    const toolCall = inputs[2]?.toolCall;
    const resumption = toolCall && resumptions.get(toolCall);
    if (resumption) resumption.outcome = outcome;
    return outcome.notice ?? outcome.result;
  };
  const built: AgentTool = tool<ToolInputParameters, unknown, unknown>({
    ...priced.options,
    execute,
  } as AnyOptions);
  return built;
}

function toFunctionCall(call: ToolCall): FunctionCallItem {
  return { type: "function_call", callId: call.id, name: call.name, arguments: call.arguments };
}

function toItems(call: ToolCall, outcome: ToolOutcome): AgentInputItem[] {
  const output = outputText(outcome);
  return [
    toFunctionCall(call),
    { type: "function_call_result", callId: call.id, name: call.name, status: "completed", output },
  ];
}

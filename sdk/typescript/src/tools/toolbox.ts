import type { Outlay } from "../agent/agent-client.js";
import type { Spend } from "../agent/guard.js";
import { UsageError } from "../core/errors.js";
import { isRecord, parseJson } from "../core/json.js";
import type { ToolCall } from "./pending-calls.js";
import { ToolGate, type GovernOptions } from "./tool-gate.js";
import { invalidArgumentsNotice, messageOf, unpricedNotice, type ToolOutcome } from "./tool-notice.js";
import type { ToolPricing } from "./tool-pricing.js";

export type ToolArguments = Record<string, unknown>;

/** A vendor's tool definition, untouched, with its price and the function behind it. */
export type PricedTool<Definition, Args = ToolArguments, Result = unknown> = {
  definition: Definition;
  /** Checks the arguments before they are priced, such as a zod schema's `parse`. */
  parse?: (args: ToolArguments) => Args;
  run: (args: Args, spend?: Spend) => Result | Promise<Result>;
} & ToolPricing<Args, Result>;

/** Hides one tool's own types, so that tools with different arguments share a list. */
export function eraseToolTypes<Definition, Args, Result>(
  tool: PricedTool<Definition, Args, Result>,
): PricedTool<Definition> {
  return tool as unknown as PricedTool<Definition>;
}

/** Dispatches a model's calls by name, for the APIs where the developer writes the loop. */
export class Toolbox<Definition extends { name: string }> {
  readonly gate: ToolGate;
  readonly #tools = new Map<string, PricedTool<Definition>>();
  readonly #schemaOf: (definition: Definition) => unknown;
  readonly #onError: GovernOptions["onError"];

  constructor(
    outlay: Outlay,
    tools: PricedTool<Definition>[],
    schemaOf: (definition: Definition) => unknown,
    options: GovernOptions,
  ) {
    this.gate = new ToolGate(outlay, options);
    this.#schemaOf = schemaOf;
    this.#onError = options.onError;
    for (const tool of tools) {
      const { name } = tool.definition;
      if (this.#tools.has(name)) throw new UsageError(`Two tools are named ${name}.`);
      this.#tools.set(name, tool);
    }
  }

  async dispatch(call: ToolCall, signal?: AbortSignal): Promise<ToolOutcome> {
    const tool = this.#tools.get(call.name);
    if (!tool) return { notice: unpricedNotice(call.name) };

    let args: ToolArguments;
    try {
      args = readArguments(call.arguments, this.#schemaOf(tool.definition));
      if (tool.parse) args = tool.parse(args);
    } catch (error) {
      return { notice: invalidArgumentsNotice(messageOf(error)) };
    }

    try {
      return await this.gate.pass({
        call,
        args,
        pricing: tool,
        run: (spend) => tool.run(args, spend),
        signal,
      });
    } catch (error) {
      signal?.throwIfAborted();
      this.#onError?.(error, call);
      return { notice: { status: "tool_failed", message: messageOf(error) } };
    }
  }

  /** One at a time, so that a budget is used up in the order that the model asked. */
  async dispatchAll(calls: ToolCall[], signal?: AbortSignal): Promise<[ToolCall, ToolOutcome][]> {
    const outcomes: [ToolCall, ToolOutcome][] = [];
    for (const call of calls) outcomes.push([call, await this.dispatch(call, signal)]);
    return outcomes;
  }
}

function readArguments(text: string, schema: unknown): ToolArguments {
  // Some compatible servers send no text at all for a tool that takes no arguments.
  const args = text.trim() === "" ? {} : parseJson(text);
  if (args === undefined) throw new Error("The arguments are not complete JSON.");
  return checkRequired(args, isRecord(schema) ? schema.required : undefined);
}

export function checkRequired(args: unknown, required: unknown): ToolArguments {
  if (!isRecord(args)) throw new Error("The arguments must be a JSON object.");
  const missing = Array.isArray(required)
    ? required.filter((name: string) => !Object.hasOwn(args, name))
    : [];
  if (missing.length > 0) throw new Error(`These arguments are missing: ${missing.join(", ")}.`);
  return args;
}

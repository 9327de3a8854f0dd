import type { AmountInput } from "../types/money.js";

/** A fixed value, or one worked out from the tool's arguments. */
export type FromArguments<Args, Value> = Value | ((args: Args) => Value | Promise<Value>);

export interface Price<Args, Result> {
  /** The most that one call can cost. It is held before the tool runs. */
  price: FromArguments<Args, AmountInput>;
  /** The counterparty. */
  to: FromArguments<Args, string>;
  /** What a reviewer reads. Default: the tool's name and arguments. */
  purpose?: FromArguments<Args, string>;
  /** The real cost, where it is known only afterwards. Default: the price. */
  cost?: (result: Result, args: Args) => AmountInput;
  free?: never;
}

/** Every tool says what it costs, or that it is free. A free tool runs without asking Outlay. */
export type ToolPricing<Args, Result = unknown> = Price<Args, Result> | { free: true; price?: never };

const MAX_PURPOSE_ARGUMENTS_CHARACTERS = 500;

export interface Quote {
  amount: AmountInput;
  to: string;
  purpose: string;
}

/** Gives `undefined` where the tool has no price or no counterparty for these arguments. */
export async function quoteCall<Args, Result>(
  pricing: Partial<Price<Args, Result>>,
  call: { name: string; arguments: string },
  args: Args,
): Promise<Quote | undefined> {
  const resolve = async <Value>(source: FromArguments<Args, Value> | undefined) =>
    (typeof source === "function" ? await (source as (args: Args) => unknown)(args) : source) as
      Value | null | undefined;

  const amount = await resolve(pricing.price);
  const to = await resolve(pricing.to);
  if (amount === undefined || amount === null || !to) return undefined;
  return { amount, to, purpose: (await resolve(pricing.purpose)) ?? describeCall(call) };
}

function describeCall(call: { name: string; arguments: string }): string {
  const characters = Array.from(call.arguments);
  const shown = characters.slice(0, MAX_PURPOSE_ARGUMENTS_CHARACTERS).join("");
  return `${call.name} ${shown}${characters.length > MAX_PURPOSE_ARGUMENTS_CHARACTERS ? "…" : ""}`;
}

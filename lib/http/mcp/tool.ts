import { z } from "zod";
import { OutlayError } from "@/lib/contracts/errors";
import { parseInput } from "@/lib/contracts/parse-input";
import { toStorable } from "@/lib/contracts/storable";
import type { AgentActor } from "@/lib/domain/actor";
import { formatDollars } from "@/lib/domain/money";
import type { DirectorySettings } from "@/lib/features/directory/directory-settings";
import { MAX_BODY_BYTES } from "../read-body";
import { MAX_IDEMPOTENCY_KEY_LENGTH } from "../read-headers";

export interface ToolCall {
  agent: AgentActor;
  request: Request;
  /** Aborts when the client stops waiting. */
  signal: AbortSignal;
}

interface Definition<Input extends z.ZodObject> {
  name: string;
  title: string;
  /** One sentence, which also stands in SKILL.md. */
  summary: string;
  /** What else a model must know to use it well. */
  guidance: string;
  /** What a call costs, where it is not free. */
  cost?: (prices: DirectorySettings) => string | undefined;
  effect: "reads" | "changes" | "destroys";
  input: Input;
  maxInputBytes?: number;
  run(input: z.output<Input>, call: ToolCall): Promise<object>;
}

/** Parses the arguments as the API parses a body, so that both refuse the same things in the same words. */
export function tool<Input extends z.ZodObject>(definition: Definition<Input>) {
  const { input, run, cost, maxInputBytes = MAX_BODY_BYTES, ...described } = definition;
  const { properties, required } = z.toJSONSchema(input, { io: "input", unrepresentable: "any" });
  return {
    ...described,
    inputSchema: { type: "object" as const, properties, required, additionalProperties: false },
    costAt: (prices: DirectorySettings) => cost?.(prices) ?? "Free",
    async call(given: Record<string, unknown>, call: ToolCall): Promise<object> {
      // Models often write null for a field that they mean to leave out.
      const stated = Object.entries(given).filter(
        ([name, value]) => value !== null || !(name in input.shape),
      );
      const storable = toStorable(Object.fromEntries(stated));
      if (Buffer.byteLength(JSON.stringify(storable)) > maxInputBytes)
        throw new OutlayError("too_large", `The arguments must be at most ${maxInputBytes / 1024} KiB.`);
      return run(parseInput(input, storable, "The arguments"), call);
    },
  };
}

export type Tool = ReturnType<typeof tool>;

export function fee(price: "addPrice" | "editPrice") {
  return (prices: DirectorySettings) => (prices[price] > 0n ? formatDollars(prices[price]) : undefined);
}

export const idempotencyKey = z
  .string()
  .min(1)
  .max(MAX_IDEMPOTENCY_KEY_LENGTH)
  .optional()
  .describe("Any text that is unique to this request. A retry with the same key is never charged twice.");

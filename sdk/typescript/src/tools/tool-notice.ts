import type { Decision } from "../types/decision.js";
import type { Amount } from "../types/money.js";

/** What the model is told in place of a tool's result. */
export interface ToolNotice {
  status:
    | "spend_queued"
    | "spend_rejected"
    | "spend_already_claimed"
    | "spend_unavailable"
    | "invalid_arguments"
    | "tool_failed";
  message: string;
  decisionId?: string;
  reasons?: string[];
  details?: Decision["details"];
  remaining?: Amount | null;
}

export type ToolOutcome<Result = unknown> = { result: Result; notice?: never } | { notice: ToolNotice };

export function queuedNotice(decision: Decision): ToolNotice {
  return {
    status: "spend_queued",
    message:
      `The tool has not run yet: $${decision.amount} to ${decision.to} is waiting for a person's approval. ` +
      "This is not a refusal. Do not split the payment or pay another way. Go on with other work, or say that you are waiting.",
    decisionId: decision.id,
    reasons: decision.reasons,
  };
}

export function rejectedNotice(decision: Decision): ToolNotice {
  return {
    status: "spend_rejected",
    message: ["The tool did not run.", ...decision.details.map((detail) => detail.message)].join(" "),
    decisionId: decision.id,
    reasons: decision.reasons,
    details: decision.details,
    remaining: decision.remaining,
  };
}

/** A refusal that has no decision of its own. */
export function refusedNotice(reason: string, explanation: string): ToolNotice {
  return { status: "spend_rejected", message: `The tool did not run. ${explanation}`, reasons: [reason] };
}

export function unpricedNotice(toolName: string): ToolNotice {
  return refusedNotice(
    "tool_not_priced",
    `${toolName} has no price or no counterparty, so it cannot be used.`,
  );
}

export function invalidArgumentsNotice(problem: string): ToolNotice {
  return { status: "invalid_arguments", message: `The tool did not run. ${problem}` };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Queued and rejected are answers. The rest are faults, which some vendors want marked as such. */
export function isFault(outcome: ToolOutcome): boolean {
  return outcome.notice !== undefined && !["spend_queued", "spend_rejected"].includes(outcome.notice.status);
}

export function outputText(outcome: ToolOutcome): string {
  const output = outcome.notice ?? outcome.result ?? null;
  if (typeof output === "string") return output;
  return JSON.stringify(output, (_key, value: unknown) =>
    typeof value === "bigint" ? String(value) : value,
  );
}

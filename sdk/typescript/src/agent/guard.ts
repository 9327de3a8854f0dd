import { hasErrorCode } from "../core/errors.js";
import type { Claim, Decision, Payment } from "../types/decision.js";
import type { AmountInput } from "../types/money.js";
import type { Outlay } from "./agent-client.js";

/** What guarded work is told about the money set aside for it. */
export interface Spend {
  decision: Decision;
  /** Records the real cost. Without it the estimate is settled, or released if the work throws. */
  reportCost: (amount: AmountInput) => void;
}

export type GuardedWork<Value> = (spend: Spend) => Value | Promise<Value>;

export interface GuardOptions {
  /** How long to wait for a reviewer before giving back `queued`. Default: 0. */
  waitSeconds?: number;
  /** Called as soon as the payment is queued, before any waiting. */
  onQueued?: (decision: Decision) => unknown;
  /** Names this piece of work, so that it runs at most once however often it is guarded. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

export type GuardOutcome<Value> =
  | {
      status: "approved";
      value: Value;
      decision: Decision;
      /** Set where the work ran but its cost could not be reported. The hold then settles at the estimate. */
      settleError?: unknown;
    }
  | { status: "queued" | "rejected"; decision: Decision }
  /** The approval was used, or given back, by an earlier attempt. The work did not run again. */
  | { status: "already_claimed"; decision: Decision | null };

export async function guardWork<Value>(
  outlay: Outlay,
  intent: Omit<Payment, "hold">,
  work: GuardedWork<Value>,
  options: GuardOptions,
): Promise<GuardOutcome<Value>> {
  const { idempotencyKey, signal } = options;
  let decision: Decision;
  try {
    decision = await outlay.pay({ ...intent, hold: true }, { idempotencyKey, signal });
  } catch (error) {
    if (hasErrorCode(error, "already_closed")) return { status: "already_claimed", decision: null };
    throw error;
  }
  // Under a random key nobody else knows of this approval, so there is no one to claim it against.
  if (decision.status === "approved" && idempotencyKey === undefined) return run(outlay, decision, work);
  return finish(outlay, decision, intent, work, options);
}

export async function resumeWork<Value>(
  outlay: Outlay,
  decisionId: string,
  intent: Claim,
  work: GuardedWork<Value>,
  options: GuardOptions,
): Promise<GuardOutcome<Value>> {
  const decision = await outlay.getDecision(decisionId, { signal: options.signal });
  return finish(outlay, decision, intent, work, options);
}

async function finish<Value>(
  outlay: Outlay,
  asked: Decision,
  intent: Claim,
  work: GuardedWork<Value>,
  { waitSeconds = 0, onQueued, signal }: GuardOptions,
): Promise<GuardOutcome<Value>> {
  let decision = asked;
  if (decision.status === "queued") {
    await onQueued?.(decision);
    if (waitSeconds > 0) decision = await outlay.waitForDecision(decision.id, { waitSeconds, signal });
  }
  if (decision.status !== "approved") return { status: decision.status, decision };

  try {
    decision = await outlay.claim(decision.id, intent, { signal });
  } catch (error) {
    if (hasErrorCode(error, "already_claimed", "already_closed"))
      return { status: "already_claimed", decision };
    throw error;
  }
  return run(outlay, decision, work);
}

async function run<Value>(
  outlay: Outlay,
  decision: Decision,
  work: GuardedWork<Value>,
): Promise<GuardOutcome<Value>> {
  let cost: AmountInput | undefined;
  let value: Value;
  try {
    value = await work({ decision, reportCost: (amount) => void (cost = amount) });
  } catch (error) {
    if (decision.hold) {
      const closing = cost === undefined ? outlay.release(decision.id) : outlay.settle(decision.id, cost);
      // The work's own error is the one to report. A hold left open times out by itself.
      await closing.catch(() => undefined);
    }
    throw error;
  }

  if (!decision.hold) return { status: "approved", value, decision };
  try {
    return { status: "approved", value, decision: await outlay.settle(decision.id, cost ?? decision.amount) };
  } catch (settleError) {
    // The work is done and paid for, so its result must not be lost to a failed report.
    return { status: "approved", value, decision, settleError };
  }
}

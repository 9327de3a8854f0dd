import type { Outlay } from "../agent/agent-client.js";
import type { GuardedWork, GuardOutcome, Spend } from "../agent/guard.js";
import type { WaitOptions } from "../agent/wait-for-decision.js";
import { hasErrorCode, InvalidRequestError } from "../core/errors.js";
import type { Decision } from "../types/decision.js";
import {
  callKey,
  PendingCalls,
  type PendingCall,
  type PendingCallStore,
  type ToolCall,
} from "./pending-calls.js";
import {
  invalidArgumentsNotice,
  messageOf,
  queuedNotice,
  refusedNotice,
  rejectedNotice,
  unpricedNotice,
  type ToolNotice,
  type ToolOutcome,
} from "./tool-notice.js";
import { quoteCall, type Price, type Quote, type ToolPricing } from "./tool-pricing.js";

export interface GovernOptions {
  /** How long a queued call waits for a reviewer before the model is told `spend_queued`. Default: 0. */
  waitSeconds?: number;
  /** Default: this process's memory. */
  pending?: PendingCallStore;
  /** Called when a call is queued, once it can be resumed. */
  onQueued?: (decision: Decision, call: ToolCall) => unknown;
  /** Sees the errors that the model gets only as text: a tool that threw, or Outlay out of reach. */
  onError?: (error: unknown, call: ToolCall) => void;
}

export interface GatedCall<Args, Result> {
  call: ToolCall;
  args: Args;
  pricing: ToolPricing<Args, Result>;
  /** `spend` is missing only for a free tool. */
  run: (spend?: Spend) => Result | Promise<Result>;
  signal?: AbortSignal;
}

export interface ResumedCall<FollowUp> {
  /** `ran`, or the status of the notice that stands in for a result. */
  status: "ran" | ToolNotice["status"];
  call: PendingCall;
  /** The tool's result, or the notice. */
  output: unknown;
  /** Append these to the conversation to tell the model. Empty where it has nothing new to learn. */
  followUp: FollowUp[];
}

/** The part of governed tools that no framework shapes: price, ask, claim, run, settle. */
export class ToolGate {
  readonly #outlay: Outlay;
  readonly #options: GovernOptions;
  readonly #pending: PendingCalls;

  constructor(outlay: Outlay, options: GovernOptions = {}) {
    this.#outlay = outlay;
    this.#options = options;
    this.#pending = new PendingCalls(options.pending);
  }

  /** Throws only what the tool itself throws, or the signal's reason. Every refusal is a notice. */
  async pass<Args, Result>(gated: GatedCall<Args, Result>): Promise<ToolOutcome<Result>> {
    const { call, args, pricing, run, signal } = gated;
    if (pricing.free === true && (pricing.price as unknown) === undefined) return { result: await run() };
    const price = pricing as Price<Args, Result>;

    let quote: Quote | undefined;
    try {
      quote = await quoteCall(price, call, args);
    } catch (error) {
      return { notice: invalidArgumentsNotice(`Its price could not be worked out: ${messageOf(error)}`) };
    }
    if (!quote) return { notice: unpricedNotice(call.name) };

    const progress = { started: false };
    const work = async (spend: Spend) => {
      progress.started = true;
      const result = await run(spend);
      try {
        if (price.cost) spend.reportCost(price.cost(result, args));
      } catch (error) {
        // The tool ran, so the money is gone: the estimate stands, and the result still counts.
        this.#options.onError?.(error, call);
      }
      return result;
    };
    try {
      return this.#toOutcome(await this.#guard(call, quote, work, signal), call);
    } catch (error) {
      if (progress.started || signal?.aborted) throw error;
      return { notice: this.#explain(error, call) };
    }
  }

  /** Runs the call that a decision was holding back. Gives `undefined` where no such call is waiting. */
  async resume<FollowUp>(
    decisionId: string,
    { waitSeconds = 0, signal }: WaitOptions,
    dispatch: (call: ToolCall) => Promise<ToolOutcome>,
    replay: (call: ToolCall, outcome: ToolOutcome) => FollowUp[],
  ): Promise<ResumedCall<FollowUp> | undefined> {
    const call = await this.#pending.forDecision(decisionId);
    if (!call) return undefined;

    const decision = await this.#outlay.waitForDecision(decisionId, { waitSeconds, signal });
    const outcome = decision.status === "queued" ? { notice: queuedNotice(decision) } : await dispatch(call);
    const status = outcome.notice?.status ?? "ran";
    const isNews = !["spend_queued", "spend_already_claimed", "spend_unavailable"].includes(status);
    // The first call was answered with `spend_queued`, so the result goes in as a call of its own.
    const followUp = isNews ? replay({ ...call, id: `resumed_${decisionId}` }, outcome) : [];
    return { status, call, output: outcome.notice ?? outcome.result, followUp };
  }

  async #guard<Result>(
    call: ToolCall,
    quote: Quote,
    work: GuardedWork<Result>,
    signal: AbortSignal | undefined,
  ): Promise<GuardOutcome<Result>> {
    const outlay = this.#outlay;
    const options = { waitSeconds: this.#options.waitSeconds, signal };
    let pending = await this.#pending.matching(call);
    const forget = async () => {
      if (pending) await this.#pending.forget(pending);
    };
    const forgetThenWork = async (spend: Spend) => {
      await forget();
      return work(spend);
    };
    const onQueued = async (decision: Decision) => {
      pending = { ...call, decisionId: decision.id };
      await this.#pending.remember(pending);
      await this.#options.onQueued?.(decision, call);
    };

    try {
      const outcome = pending
        ? await outlay.resume(pending.decisionId, quote, forgetThenWork, options)
        : await outlay.guard({ ...quote, metadata: { tool: call.name } }, forgetThenWork, {
            ...options,
            onQueued,
            idempotencyKey: await callKey(call, outlay.runId),
          });
      if (outcome.status === "rejected" || outcome.status === "already_claimed") await forget();
      return outcome;
    } catch (error) {
      if (pending && hasErrorCode(error, "claim_mismatch")) {
        // The price moved while it waited. That approval can never be used, so its money is freed.
        await outlay.release(pending.decisionId);
        await forget();
      }
      throw error;
    }
  }

  #toOutcome<Result>(outcome: GuardOutcome<Result>, call: ToolCall): ToolOutcome<Result> {
    switch (outcome.status) {
      case "approved":
        if (outcome.settleError) this.#options.onError?.(outcome.settleError, call);
        return { result: outcome.value };
      case "queued":
        return { notice: queuedNotice(outcome.decision) };
      case "rejected":
        return { notice: rejectedNotice(outcome.decision) };
      case "already_claimed": {
        const message = "This call has been run once already, and was not run again.";
        return { notice: { status: "spend_already_claimed", message, decisionId: outcome.decision?.id } };
      }
    }
  }

  #explain(error: unknown, call: ToolCall): ToolNotice {
    if (error instanceof InvalidRequestError) return invalidArgumentsNotice(error.message);
    if (hasErrorCode(error, "agent_revoked", "no_longer_fits"))
      return refusedNotice(error.code, error.message);
    if (hasErrorCode(error, "claim_mismatch", "idempotency_conflict")) {
      return refusedNotice(
        "claim_mismatch",
        "Its price or counterparty is not the one first asked for. Call it anew.",
      );
    }
    this.#options.onError?.(error, call);
    const message = `The tool did not run, because its cost could not be checked. ${messageOf(error)}`;
    return { status: "spend_unavailable", message };
  }
}

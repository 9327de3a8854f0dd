import type { ClientOptions } from "../core/client-options.js";
import { UsageError } from "../core/errors.js";
import { listAll, Paged, pageFetcher } from "../core/paged.js";
import { getPublicKeys, getReceipt } from "../core/receipts.js";
import {
  asUtf8Header,
  path,
  Transport,
  type IdempotentOptions,
  type RequestOptions,
} from "../core/transport.js";
import type { Agent, CreatedAgent, Ledger, NewSubAgent } from "../types/agent.js";
import type { Claim, Decision, LedgerQuery, Payment, Preview } from "../types/decision.js";
import type { PublicKeys, Receipt } from "../types/evidence.js";
import type { AmountInput } from "../types/money.js";
import type { ProviderName } from "../types/provider.js";
import { expandBudget } from "./expand-budget.js";
import { resumeWork, type GuardedWork, type GuardOptions, type GuardOutcome, guardWork } from "./guard.js";
import { waitForDecision, type WaitOptions } from "./wait-for-decision.js";

const GATEWAY_PATHS = { openai: "/gateway/openai/v1", anthropic: "/gateway/anthropic" };

export interface OutlayOptions extends ClientOptions {
  /** The run that payments belong to, unless one names its own. */
  runId?: string;
}

/** One agent's side of Outlay. The key comes from `apiKey` or `OUTLAY_AGENT_KEY`. */
export class Outlay {
  readonly transport: Transport;
  readonly runId: string | undefined;
  readonly #options: OutlayOptions;

  constructor(options: OutlayOptions = {}) {
    this.transport = new Transport(options, "OUTLAY_AGENT_KEY");
    this.runId = options.runId;
    this.#options = options;
  }

  /** The same agent, with every payment counted in one run. Without a name it starts a new run. */
  withRun(runId: string = `run_${crypto.randomUUID()}`): Outlay {
    return new Outlay({ ...this.#options, runId });
  }

  /** Options for the vendor's own client, which send its calls through the gateway in this client's run. */
  gateway(provider: ProviderName): {
    baseURL: string;
    apiKey: string;
    defaultHeaders: Record<string, string>;
  } {
    const { baseUrl, apiKey } = this.transport;
    return {
      baseURL: baseUrl + GATEWAY_PATHS[provider],
      apiKey,
      defaultHeaders: this.runId === undefined ? {} : { "Outlay-Run-Id": asUtf8Header(this.runId) },
    };
  }

  /** Asks to spend. Approved, queued and rejected all come back as a decision: check its `status`. */
  pay(payment: Payment, options?: IdempotentOptions): Promise<Decision> {
    return this.transport.request({
      ...options,
      method: "POST",
      path: "/pay",
      body: this.#inRun(payment),
      movesMoney: true,
      accepts402: true,
    });
  }

  /** What `pay` would answer now. Nothing is stored or held. */
  preview(payment: Payment, options?: RequestOptions): Promise<Preview> {
    const body = this.#inRun(payment);
    return this.transport.request({
      ...options,
      method: "POST",
      path: "/pay/preview",
      body,
      repeatable: true,
    });
  }

  /** Holds the estimate, runs `work` only if that is approved, and settles the real cost. */
  guard<Value>(
    intent: Omit<Payment, "hold">,
    work: GuardedWork<Value>,
    options: GuardOptions = {},
  ): Promise<GuardOutcome<Value>> {
    return guardWork(this, intent, work, options);
  }

  /** Finishes work that was queued: claims its approval, runs `work` once, and settles. */
  resume<Value>(
    decisionId: string,
    intent: Claim,
    work: GuardedWork<Value>,
    options: Omit<GuardOptions, "idempotencyKey"> = {},
  ): Promise<GuardOutcome<Value>> {
    return resumeWork(this, decisionId, intent, work, options);
  }

  getDecision(id: string, options?: RequestOptions): Promise<Decision> {
    return this.transport.request({ ...options, method: "GET", path: path`/decisions/${id}` });
  }

  /** A signed statement of the decision as it stands, which anyone can check with `verifyReceipt`. */
  getReceipt(id: string, options?: RequestOptions): Promise<Receipt> {
    return getReceipt(this.transport, id, options);
  }

  getPublicKeys(options?: RequestOptions): Promise<PublicKeys> {
    return getPublicKeys(this.transport, options);
  }

  listDecisions(query?: LedgerQuery, options?: RequestOptions): Paged<Decision> {
    return listAll(this.transport, "/decisions", query, options);
  }

  /** Gives the decision once it is resolved, or as it stands, still queued, when the time is up. */
  waitForDecision(id: string, options?: WaitOptions): Promise<Decision> {
    return waitForDecision(this.transport, id, options);
  }

  /** Takes an approval before acting on it. Only the first claim succeeds; later ones throw `already_claimed`. */
  claim(id: string, { amount, to }: Claim, options?: RequestOptions): Promise<Decision> {
    // Always a fresh key: the server answers a repeated key with success, which must cover retries only.
    return this.#act(id, "claim", { amount, to }, { ...options, idempotencyKey: undefined });
  }

  /** Closes a hold at what the work really cost. */
  settle(id: string, amount: AmountInput, options?: IdempotentOptions): Promise<Decision> {
    return this.#act(id, "settle", { amount }, options);
  }

  /** Closes a hold that cost nothing. */
  release(id: string, options?: IdempotentOptions): Promise<Decision> {
    return this.#act(id, "release", {}, options);
  }

  /** Withdraws a queued decision. */
  cancel(id: string, options?: IdempotentOptions): Promise<Decision> {
    return this.#act(id, "cancel", {}, options);
  }

  /** This agent, with the room that it has left in this client's run. */
  me(options?: RequestOptions): Promise<Agent> {
    return this.transport.request({ ...options, method: "GET", path: "/me", runId: this.runId });
  }

  /** `await` it for the totals and the latest calls, or `for await` over it for every call. */
  ledger(query: LedgerQuery = {}, options?: RequestOptions): Paged<Decision, Ledger> {
    let ownPath: string | undefined;
    const findPath = async () => (ownPath ??= path`/agents/${(await this.me(options)).handle}/ledger`);
    return new Paged(pageFetcher<Ledger>(this.transport, findPath, query, options), (page) => page.calls);
  }

  /** Needs `canDelegate`. The sub-agent draws on this agent's balance and can never spend more freely. */
  async createSubAgent(agent: NewSubAgent, options?: IdempotentOptions): Promise<CreatedAgent> {
    const body = expandBudget(agent);
    if (body.balance !== undefined) {
      throw new UsageError("A sub-agent has no balance of its own. Give it a limit in `mandate` instead.");
    }
    return this.transport.request({ ...options, method: "POST", path: "/agents", body, movesMoney: true });
  }

  #inRun(payment: Payment): Payment {
    return { ...payment, runId: payment.runId ?? this.runId };
  }

  #act(id: string, action: string, body: object, options?: IdempotentOptions): Promise<Decision> {
    const actionPath = path`/decisions/${id}/${action}`;
    return this.transport.request({ ...options, method: "POST", path: actionPath, body, movesMoney: true });
  }
}

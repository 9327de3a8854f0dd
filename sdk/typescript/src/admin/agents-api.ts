import { expandBudget } from "../agent/expand-budget.js";
import { listAll, Paged, pageFetcher, type PageQuery } from "../core/paged.js";
import { path, type IdempotentOptions, type RequestOptions, type Transport } from "../core/transport.js";
import type {
  Agent,
  AgentQuery,
  CreatedAgent,
  Ledger,
  MandateInput,
  NewAgent,
  RotatedKey,
} from "../types/agent.js";
import type { Backtest, ChangedDecision } from "../types/backtest.js";
import type { Decision, LedgerQuery } from "../types/decision.js";
import type { AmountInput } from "../types/money.js";

export class AgentsApi {
  constructor(private readonly transport: Transport) {}

  /** The answer holds the agent's key, which is never shown again. */
  async create(agent: NewAgent, options?: IdempotentOptions): Promise<CreatedAgent> {
    const body = expandBudget(agent);
    return this.transport.request({ ...options, method: "POST", path: "/agents", body, movesMoney: true });
  }

  /** A parent with no key, whose mandate and balance its members share. Name it as their `parent`. */
  async createTeam(team: NewAgent, options?: IdempotentOptions): Promise<Agent> {
    const body = { ...expandBudget(team), team: true };
    return this.transport.request({ ...options, method: "POST", path: "/agents", body, movesMoney: true });
  }

  list(query?: AgentQuery, options?: RequestOptions): Paged<Agent> {
    return listAll(this.transport, "/agents", query, options);
  }

  get(handle: string, options?: RequestOptions): Promise<Agent> {
    return this.transport.request({ ...options, method: "GET", path: path`/agents/${handle}` });
  }

  /** Makes a new version. With `ifVersion`, it throws `stale_version` if someone else got there first. */
  setMandate(
    handle: string,
    mandate: MandateInput,
    { ifVersion, ...options }: RequestOptions & { ifVersion?: number | null } = {},
  ): Promise<Agent> {
    return this.transport.request({
      ...options,
      method: "PATCH",
      path: path`/agents/${handle}/mandate`,
      body: mandate,
      headers: ifVersion === undefined ? {} : { "if-match": `"${ifVersion ?? 0}"` },
    });
  }

  /**
   * What `setMandate` with these rules would have done to the last 30 days. Nothing is stored.
   * `await` it for the figures and the latest changed decisions, or `for await` over it for all of them.
   */
  backtest(
    handle: string,
    mandate: MandateInput,
    query: PageQuery = {},
    options?: RequestOptions,
  ): Paged<ChangedDecision, Backtest> {
    const fetchPage = (cursor = query.cursor) =>
      this.transport.request<Backtest>({
        ...options,
        method: "POST",
        path: path`/agents/${handle}/backtest`,
        query: { ...query, cursor },
        body: { mandate },
        repeatable: true,
      });
    return new Paged(fetchPage, (page) => page.decisions);
  }

  topUp(
    handle: string,
    amount: AmountInput,
    { fromEarnings, ...options }: IdempotentOptions & { fromEarnings?: boolean } = {},
  ): Promise<Agent> {
    return this.#moveMoney(path`/agents/${handle}/top-ups`, { amount, fromEarnings }, options);
  }

  withdraw(handle: string, amount: AmountInput, options?: IdempotentOptions): Promise<Agent> {
    return this.#moveMoney(path`/agents/${handle}/withdrawals`, { amount }, options);
  }

  /** `await` it for the totals and the latest calls, or `for await` over it for every call. */
  ledger(handle: string, query: LedgerQuery = {}, options?: RequestOptions): Paged<Decision, Ledger> {
    const fetchPage = pageFetcher<Ledger>(this.transport, path`/agents/${handle}/ledger`, query, options);
    return new Paged(fetchPage, (page) => page.calls);
  }

  rotateKey(
    handle: string,
    rotation: { graceSeconds?: number; revokeSubAgents?: boolean } = {},
    options?: RequestOptions,
  ): Promise<RotatedKey> {
    const rotatePath = path`/agents/${handle}/rotate-key`;
    return this.transport.request({ ...options, method: "POST", path: rotatePath, body: rotation });
  }

  /** Final, and covers its sub-agents. `pause` is the reversible form. */
  revoke(handle: string, options?: RequestOptions): Promise<Agent> {
    return this.#setStatus(path`/agents/${handle}/revoke`, options);
  }

  pause(handle: string, options?: RequestOptions): Promise<Agent> {
    return this.#setStatus(path`/agents/${handle}/pause`, options);
  }

  resume(handle: string, options?: RequestOptions): Promise<Agent> {
    return this.#setStatus(path`/agents/${handle}/resume`, options);
  }

  #moveMoney(to: string, body: object, options?: IdempotentOptions): Promise<Agent> {
    return this.transport.request({ ...options, method: "POST", path: to, body, movesMoney: true });
  }

  #setStatus(to: string, options?: RequestOptions): Promise<Agent> {
    return this.transport.request({ ...options, method: "POST", path: to, body: {}, repeatable: true });
  }
}

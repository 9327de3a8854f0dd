import type { PageQuery } from "../core/paged.js";
import type { Agent } from "./agent.js";
import type { Decision } from "./decision.js";
import type { Amount, AmountInput } from "./money.js";

interface AnyAlert {
  id: string;
  agent: string;
  /** What happened, in one sentence. */
  message: string;
  createdAt: string;
  acknowledgedAt: string | null;
  acknowledgedBy: Decision["reviews"][number]["by"] | null;
}

export interface LowBalanceAlert extends AnyAlert {
  type: "low_balance";
  percent: number;
  balance: Amount;
  /** The balance just after the last top-up, less withdrawals since. */
  funded: Amount;
}

export interface LimitThresholdAlert extends AnyAlert {
  type: "limit_threshold";
  percent: number;
  rule: Agent["limits"][number]["rule"];
  limit: Amount;
  /** Spent and held. */
  used: Amount;
  remaining: Amount;
  runId: string | null;
  resetsAt: string | null;
}

export interface SpendSpikeAlert extends AnyAlert {
  type: "spend_spike";
  factor: number;
  spent: Amount;
  /** Its average over the hours of the past 7 days in which it spent. */
  usual: Amount;
  since: string;
  until: string;
  /** This alert paused the agent. */
  paused: boolean;
}

export type Alert = LowBalanceAlert | LimitThresholdAlert | SpendSpikeAlert;

export interface AlertQuery extends PageQuery {
  status?: "open" | "acknowledged";
  agent?: string;
  type?: Alert["type"];
}

export interface AlertRules {
  /** Of the funded amount. Null is off. */
  lowBalancePercent: number | null;
  /** Of each run, calendar and total limit. An empty list is off. */
  limitPercents: number[];
  /** Times the agent's usual hour. Null is off. */
  spikeFactor: number | null;
  /** An hour that costs less is never a spike. */
  spikeMinimum: Amount;
  pauseOnSpike: boolean;
}

export type AlertRulesInput = Partial<Omit<AlertRules, "spikeMinimum"> & { spikeMinimum: AmountInput }>;

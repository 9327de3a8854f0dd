import type { Decision, DecisionStatus, JsonObject, Reason } from "./decision.js";

export interface DecisionEvent {
  id: string;
  type: "decision.queued" | "decision.resolved";
  timestamp: string;
  decisionId: string;
  status: DecisionStatus;
  reasons: Reason[];
  data: Decision;
}

export interface AgentEvent {
  id: string;
  type:
    "agent.revoked" | "agent.paused" | "alert.low_balance" | "alert.limit_threshold" | "alert.spend_spike";
  timestamp: string;
  /** An alert's `data.agent` is the handle. */
  data: JsonObject;
}

/** Later releases may add types, so ignore one that you do not know. */
export type WebhookEvent = DecisionEvent | AgentEvent;

export interface Webhook {
  id: string;
  url: string;
  events: WebhookEvent["type"][];
}

export interface CreatedWebhook extends Webhook {
  /** Shown this once. `verifyWebhook` needs it. */
  secret: string;
}

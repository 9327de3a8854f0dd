import type { Alert } from "./alert.js";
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
  type: "agent.revoked" | "agent.paused";
  timestamp: string;
  data: JsonObject;
}

export interface AlertEvent {
  id: string;
  type: `alert.${Alert["type"]}`;
  timestamp: string;
  data: Alert;
}

/** What "Send a test" sends. */
export interface TestEvent {
  id: string;
  type: "webhook.test";
  timestamp: string;
  data: { webhookId: string };
}

/** Later releases may add types, so ignore one that you do not know. */
export type WebhookEvent = DecisionEvent | AgentEvent | AlertEvent | TestEvent;

export interface Webhook {
  id: string;
  url: string;
  description: string | null;
  events: (DecisionEvent | AgentEvent | AlertEvent)["type"][];
  /** It also gets the types that later releases add. */
  allEvents: boolean;
  enabled: boolean;
  /** `gone`: the receiver answered 410. */
  disabledReason: "admin" | "gone" | null;
  /** Until then, deliveries carry the signatures of both secrets. */
  previousSecretExpiresAt: string | null;
  createdAt: string;
}

export interface CreatedWebhook extends Webhook {
  /** Shown this once. `verifyWebhook` needs it. */
  secret: string;
}

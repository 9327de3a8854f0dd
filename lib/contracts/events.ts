export const EVENT_TYPES = [
  "decision.queued",
  "decision.resolved",
  "agent.revoked",
  "agent.paused",
  "alert.low_balance",
  "alert.limit_threshold",
  "alert.spend_spike",
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** Sent on request to one webhook, whatever it subscribes to. */
export const TEST_EVENT_TYPE = "webhook.test";

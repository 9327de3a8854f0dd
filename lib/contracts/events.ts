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

import {
  type ChannelView,
  type EmailDestination,
  NOTIFIED_EVENTS,
  type NotifiedEvent,
} from "@/lib/contracts/notifications";

export const EVENT_LABELS: Record<NotifiedEvent, string> = {
  "decision.queued": "Requests to review",
  "alert.low_balance": "Low balances",
  "alert.limit_threshold": "Limit alerts",
  "alert.spend_spike": "Spend spikes",
};

/** The form's fields, as typed. Secrets start blank, and a blank one keeps what is saved. */
export function draftOf(channel: ChannelView | undefined) {
  const email = channel?.type === "email" ? channel : undefined;
  return {
    name: channel?.name ?? "",
    events: channel?.events ?? [...NOTIFIED_EVENTS],
    url: "",
    to: email?.to.join(", ") ?? "",
    from: email?.from ?? "",
    host: email?.smtp.host ?? "",
    port: String(email?.smtp.port ?? ""),
    /** Blank leaves it to the port. */
    security: (email?.smtp.security ?? "") as EmailDestination["smtp"]["security"] | "",
    username: email?.smtp.username ?? "",
    password: "",
  };
}

export type Draft = ReturnType<typeof draftOf>;

export function emailFieldsOf({ to, from, host, port, security, username, password }: Draft) {
  return {
    to,
    from,
    smtp: { host, port: port.trim() || undefined, security: security || undefined, username, password },
  };
}

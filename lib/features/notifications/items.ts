import type { AlertView } from "@/lib/contracts/alerts";
import type { DecisionView } from "@/lib/contracts/decisions";
import type { StoredEvent } from "@/lib/records/outbox";

export type RequestItem = { kind: "request"; why: string } & Pick<
  DecisionView,
  "id" | "agent" | "amount" | "to" | "purpose"
>;
export type AlertItem = { kind: "alert" } & Pick<AlertView, "type" | "agent" | "message">;

/** One thing to tell of. Waiting ones are stored in this shape. */
export type Item = RequestItem | AlertItem;

export function itemOf(event: StoredEvent): Item {
  if (event.type === "decision.queued") {
    const { id, agent, amount, to, purpose, queuedFor } = (JSON.parse(event.body) as { data: DecisionView })
      .data;
    return {
      kind: "request",
      id,
      agent,
      amount,
      to,
      purpose,
      why: queuedFor.map(({ message }) => message).join(" "),
    };
  }
  const { type, agent, message } = (JSON.parse(event.body) as { data: AlertView }).data;
  return { kind: "alert", type, agent, message };
}

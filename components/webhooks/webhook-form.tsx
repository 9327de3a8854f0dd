"use client";

import { useState } from "react";
import { Field, FieldError, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Checkbox } from "@/components/ui/toggle";
import type { useAction } from "@/lib/client/use-action";
import { EVENT_TYPES, type EventType } from "@/lib/contracts/events";
import type { WebhookView } from "@/lib/contracts/webhooks";

export const WEBHOOK_FIELDS = ["url", "description", "events"];

const MEANINGS: Record<EventType, string> = {
  "decision.queued": "A payment waits for review.",
  "decision.resolved": "A queued payment got its answer.",
  "agent.revoked": "An agent was revoked.",
  "agent.paused": "An agent was paused.",
  "alert.low_balance": "A balance is running low.",
  "alert.limit_threshold": "Spend reached a share of a limit.",
  "alert.spend_spike": "An agent spends faster than usual.",
};

interface WebhookFormProps {
  webhook?: WebhookView;
  title: string;
  submitLabel: string;
  action: Pick<ReturnType<typeof useAction>, "busy" | "error" | "fieldError" | "formError">;
  onSubmit: (fields: { url: string; description: string; events: EventType[] | null }) => void;
  onClose: () => void;
}

export function WebhookForm({ webhook, action, onSubmit, ...dialog }: WebhookFormProps) {
  const [url, setUrl] = useState(webhook?.url ?? "");
  const [description, setDescription] = useState(webhook?.description ?? "");
  const [allEvents, setAllEvents] = useState(webhook?.allEvents ?? true);
  const [events, setEvents] = useState(webhook?.allEvents === false ? webhook.events : []);
  const choose = (type: EventType, chosen: boolean) =>
    setEvents(chosen ? [...events, type] : events.filter((other) => other !== type));

  return (
    <FormDialog
      {...dialog}
      action={action}
      onSubmit={() => onSubmit({ url, description, events: allEvents ? null : events })}
    >
      <Field label="URL" error={action.fieldError("url")}>
        <Input
          type="url"
          placeholder="https://example.com/outlay"
          autoComplete="off"
          spellCheck={false}
          value={url}
          onChange={(event) => setUrl(event.target.value)}
        />
      </Field>
      <Field label="Description" optional error={action.fieldError("description")}>
        <Input value={description} onChange={(event) => setDescription(event.target.value)} />
      </Field>
      <fieldset className="flex flex-col gap-2">
        <legend className="mb-2 font-medium">Events</legend>
        <Checkbox
          label="All events"
          hint="Including types that later releases add."
          checked={allEvents}
          onCheckedChange={(checked) => setAllEvents(checked === true)}
        />
        {!allEvents &&
          EVENT_TYPES.map((type) => (
            <Checkbox
              key={type}
              label={type}
              hint={MEANINGS[type]}
              checked={events.includes(type)}
              onCheckedChange={(checked) => choose(type, checked === true)}
            />
          ))}
        {action.fieldError("events") && <FieldError>Choose at least one event.</FieldError>}
      </fieldset>
    </FormDialog>
  );
}

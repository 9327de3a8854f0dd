"use client";

import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Field, FieldError, Input } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { Checkbox } from "@/components/ui/toggle";
import { useAction } from "@/lib/client/use-action";
import {
  type ChannelView,
  createNotificationChannel,
  editNotificationChannel,
  NOTIFIED_EVENTS,
  type NotifiedEvent,
} from "@/lib/contracts/notifications";
import { draftOf, emailFieldsOf, EVENT_LABELS } from "./channel-draft";
import { DESTINATION_FIELDS, EmailFields, type FieldsProps, SlackFields } from "./destination-fields";

interface ChannelDialogProps {
  type: ChannelView["type"];
  /** The channel to edit. Without it, the dialog adds one. */
  saved?: ChannelView;
  onClose: () => void;
}

export function ChannelDialog({ type, saved, onClose }: ChannelDialogProps) {
  const [draft, setDraft] = useState(() => draftOf(saved));
  const options = { fields: ["name", "events", ...DESTINATION_FIELDS], onSuccess: onClose };
  const create = useAction(createNotificationChannel, options);
  const edit = useAction(editNotificationChannel, options);
  const { busy, error, fieldError, formError } = saved ? edit : create;

  const bind: FieldsProps["bind"] = (name) => ({
    value: draft[name],
    onChange: ({ target: { value } }) => setDraft((before) => ({ ...before, [name]: value })),
  });
  const choose = (event: NotifiedEvent, chosen: boolean) =>
    setDraft({
      ...draft,
      events: chosen ? [...draft.events, event] : draft.events.filter((other) => other !== event),
    });

  function save() {
    const common = { name: draft.name.trim() || undefined, events: draft.events };
    if (saved) {
      const where = type === "slack" ? { url: draft.url.trim() || undefined } : emailFieldsOf(draft);
      edit.run({ params: { id: saved.id }, body: { ...common, ...where } });
    } else {
      create.run({
        body:
          type === "slack"
            ? { type, ...common, url: draft.url }
            : { type, ...common, ...emailFieldsOf(draft) },
      });
    }
  }

  const Fields = type === "slack" ? SlackFields : EmailFields;
  const title = saved ? `Edit ${saved.name}` : `Notify ${type === "slack" ? "a Slack channel" : "by email"}`;
  return (
    <Dialog open onOpenChange={onClose} title={title} wide={type === "email"}>
      <Form onSubmit={save} error={error}>
        <Fields saved={saved} bind={bind} errorOf={fieldError} />
        <Field label="Name in this list" optional error={fieldError("name")}>
          <Input
            autoComplete="off"
            placeholder={type === "slack" ? "#approvals" : "Finance"}
            {...bind("name")}
          />
        </Field>
        <fieldset className="flex flex-col gap-2">
          <legend className="mb-2 font-medium">Notify about</legend>
          <div className="grid grid-cols-2 gap-2">
            {NOTIFIED_EVENTS.map((event) => (
              <Checkbox
                key={event}
                label={<span className="font-normal">{EVENT_LABELS[event]}</span>}
                checked={draft.events.includes(event)}
                onCheckedChange={(checked) => choose(event, checked === true)}
              />
            ))}
          </div>
          {fieldError("events") && <FieldError>Choose at least one.</FieldError>}
        </fieldset>
        {formError && <Notice tone="bad">{formError}</Notice>}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={busy}>
            {saved ? "Save" : "Add channel"}
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

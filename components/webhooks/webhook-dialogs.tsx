"use client";

import { useState } from "react";
import { ConfirmDialog, Dialog, DialogFooter } from "@/components/ui/dialog";
import { Field, Select } from "@/components/ui/field";
import { ShownOnceSecret } from "@/components/ui/secret";
import { useAction } from "@/lib/client/use-action";
import {
  createWebhook,
  deleteWebhook,
  rotateWebhookSecret,
  updateWebhook,
  type WebhookView,
} from "@/lib/contracts/webhooks";
import { WEBHOOK_FIELDS, WebhookForm } from "./webhook-form";

type Closable = { onClose: () => void };
type OfWebhook = Closable & { webhook: WebhookView };

const DAY_SECONDS = 86_400;
const GRACE_PERIODS = [
  { seconds: DAY_SECONDS, label: "In 24 hours" },
  { seconds: 7 * DAY_SECONDS, label: "In 7 days" },
  { seconds: 0, label: "Now, because it leaked" },
];

function SecretDialog({ title, secret, onClose }: Closable & { title: string; secret: string }) {
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={title}
      description="Your receiver checks each request's signature with this secret."
    >
      <ShownOnceSecret label="Signing secret" value={secret} />
      <DialogFooter cancel="Done" />
    </Dialog>
  );
}

export function AddWebhookDialog({ onClose }: Closable) {
  const create = useAction(createWebhook, { fields: WEBHOOK_FIELDS });
  if (create.answer)
    return <SecretDialog title="Webhook added" secret={create.answer.secret} onClose={onClose} />;
  return (
    <WebhookForm
      title="Add a webhook"
      submitLabel="Add webhook"
      action={create}
      onSubmit={(body) => create.run({ body })}
      onClose={onClose}
    />
  );
}

export function EditWebhookDialog({ webhook, onClose }: OfWebhook) {
  const update = useAction(updateWebhook, { fields: WEBHOOK_FIELDS, onSuccess: onClose });
  return (
    <WebhookForm
      title="Edit webhook"
      webhook={webhook}
      submitLabel="Save"
      action={update}
      onSubmit={(body) => update.run({ params: { id: webhook.id }, body })}
      onClose={onClose}
    />
  );
}

export function RotateSecretDialog({ webhook, onClose }: OfWebhook) {
  const [graceSeconds, setGraceSeconds] = useState(DAY_SECONDS);
  const rotate = useAction(rotateWebhookSecret);
  if (rotate.answer)
    return <SecretDialog title="Secret rotated" secret={rotate.answer.secret} onClose={onClose} />;
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title="Rotate the signing secret?"
      description="Requests carry a signature from each secret until the old one stops, so the receiver can change over without missing any."
      confirmLabel="Rotate secret"
      busy={rotate.busy}
      error={rotate.formError}
      onConfirm={() => rotate.run({ params: { id: webhook.id }, body: { graceSeconds } })}
    >
      <Field label="The old secret stops">
        <Select value={graceSeconds} onChange={(event) => setGraceSeconds(Number(event.target.value))}>
          {GRACE_PERIODS.map(({ seconds, label }) => (
            <option key={seconds} value={seconds}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
    </ConfirmDialog>
  );
}

export function DeleteWebhookDialog({ webhook, onClose }: OfWebhook) {
  const remove = useAction(deleteWebhook, { onSuccess: onClose });
  return (
    <ConfirmDialog
      open
      danger
      onOpenChange={onClose}
      title="Delete this webhook?"
      description={
        <span className="wrap-anywhere">
          Nothing more is sent to {webhook.url}. Its delivery log and pending retries are deleted with it.
        </span>
      }
      confirmLabel="Delete webhook"
      busy={remove.busy}
      error={remove.formError}
      onConfirm={() => remove.run({ params: { id: webhook.id } })}
    />
  );
}

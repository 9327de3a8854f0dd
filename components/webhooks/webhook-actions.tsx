"use client";

import { KeyRound, List, Pencil, Power, Trash2 } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { useAction } from "@/lib/client/use-action";
import { testWebhook, updateWebhook, type WebhookView } from "@/lib/contracts/webhooks";
import { describeAttempt } from "./describe-attempt";
import { useDeliveryView } from "./use-delivery-view";
import { DeleteWebhookDialog, EditWebhookDialog, RotateSecretDialog } from "./webhook-dialogs";

const DIALOGS = { edit: EditWebhookDialog, rotate: RotateSecretDialog, delete: DeleteWebhookDialog };

export function WebhookActions({ webhook }: { webhook: WebhookView }) {
  const params = { id: webhook.id };
  const [, setView] = useDeliveryView();
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const OpenDialog = open && DIALOGS[open];

  const update = useAction(updateWebhook, { toastErrors: true });
  const test = useAction(testWebhook, {
    toastErrors: true,
    onSuccess({ status, attempts: [attempt] }) {
      const description = attempt && describeAttempt(attempt);
      if (status === "delivered") toast.success("The test was delivered", { description });
      else toast.error("The test failed", { description });
    },
  });

  return (
    <div className="flex items-center justify-end gap-1">
      <Button size="sm" busy={test.busy} onClick={() => test.run({ params, body: {} })}>
        Send a test
      </Button>
      <Menu label={`More for ${webhook.url}`}>
        <MenuItem onSelect={() => setOpen("edit")}>
          <Pencil aria-hidden /> Edit
        </MenuItem>
        <MenuItem onSelect={() => void setView({ webhook: webhook.id, status: null })}>
          <List aria-hidden /> Show its deliveries
        </MenuItem>
        <MenuItem onSelect={() => setOpen("rotate")}>
          <KeyRound aria-hidden /> Rotate secret
        </MenuItem>
        <MenuItem onSelect={() => update.run({ params, body: { enabled: !webhook.enabled } })}>
          <Power aria-hidden /> {webhook.enabled ? "Switch off" : "Switch on"}
        </MenuItem>
        <MenuSeparator />
        <MenuItem danger onSelect={() => setOpen("delete")}>
          <Trash2 aria-hidden /> Delete
        </MenuItem>
      </Menu>
      {OpenDialog && <OpenDialog webhook={webhook} onClose={() => setOpen(undefined)} />}
    </div>
  );
}

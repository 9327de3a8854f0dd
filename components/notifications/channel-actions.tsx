"use client";

import { Bell, BellOff, Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Menu, MenuItem, MenuSeparator } from "@/components/ui/menu";
import { useAction } from "@/lib/client/use-action";
import {
  type ChannelView,
  deleteNotificationChannel,
  editNotificationChannel,
  testNotificationChannel,
} from "@/lib/contracts/notifications";
import { ChannelDialog } from "./channel-dialog";

export function ChannelActions({ channel }: { channel: ChannelView }) {
  const { id, name, type, enabled } = channel;
  const [open, setOpen] = useState<"edit" | "delete">();
  const close = () => setOpen(undefined);
  const params = { id };

  const edit = useAction(editNotificationChannel, { toastErrors: true });
  const remove = useAction(deleteNotificationChannel, { onSuccess: close });
  const test = useAction(testNotificationChannel, {
    toastErrors: true,
    onSuccess({ sent, error }) {
      if (!error) toast.success(`A test was sent to ${name}.`);
      else
        toast.error(sent ? "The test did not reach everyone." : "The test was not sent.", {
          description: error,
        });
    },
  });

  return (
    <div className="flex items-center justify-end gap-1">
      <Button size="sm" busy={test.busy} onClick={() => test.run({ params })}>
        Send a test
      </Button>
      <Menu label={`Actions for ${name}`}>
        <MenuItem onSelect={() => setOpen("edit")}>
          <Pencil aria-hidden /> Edit
        </MenuItem>
        <MenuItem onSelect={() => edit.run({ params, body: { enabled: !enabled } })}>
          {enabled ? <BellOff aria-hidden /> : <Bell aria-hidden />} Switch {enabled ? "off" : "on"}
        </MenuItem>
        <MenuSeparator />
        <MenuItem danger onSelect={() => setOpen("delete")}>
          <Trash2 aria-hidden /> Delete
        </MenuItem>
      </Menu>
      {open === "edit" && <ChannelDialog type={type} saved={channel} onClose={close} />}
      <ConfirmDialog
        open={open === "delete"}
        onOpenChange={close}
        title={`Delete ${name}?`}
        description="Its saved settings are erased, and anything that it has yet to send is dropped."
        confirmLabel="Delete"
        danger
        busy={remove.busy}
        error={remove.formError}
        onConfirm={() => remove.run({ params })}
      />
    </div>
  );
}

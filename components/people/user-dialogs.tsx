"use client";

import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/ui/button";
import { ConfirmDialog, Dialog, DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { useAction } from "@/lib/client/use-action";
import { useViewer } from "@/lib/client/viewer";
import { changeRole, removeUser, resetPassword } from "@/lib/contracts/people";
import type { UserView } from "@/lib/contracts/sessions";
import { RoleField } from "./role-field";
import { ROLE_WORDS } from "./role-words";
import { ShownOnceDialog } from "./shown-once-dialog";

interface UserDialogProps {
  user: UserView;
  onClose: () => void;
}

export function ChangeRoleDialog({ user, onClose }: UserDialogProps) {
  const isSelf = useViewer().id === user.id;
  const [role, setRole] = useState(user.role);
  const change = useAction(changeRole, {
    onSuccess(changed) {
      if (isSelf && changed.role !== "admin") return location.assign("/settings");
      toast.success(`${changed.email} is ${ROLE_WORDS[changed.role].withArticle}.`);
      onClose();
    },
  });
  return (
    <Dialog open onOpenChange={onClose} title="Change role" description={user.email}>
      <Form onSubmit={() => change.run({ params: { id: user.id }, body: { role } })}>
        <RoleField role={role} onChange={setRole} />
        {change.formError ? (
          <Notice tone="bad">{change.formError}</Notice>
        ) : (
          isSelf &&
          role !== "admin" && <Notice tone="warn">Only another admin could make you an admin again.</Notice>
        )}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={change.busy}>
            Save role
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

export function ResetPasswordDialog({ user, onClose }: UserDialogProps) {
  const reset = useAction(resetPassword);
  if (reset.answer) {
    return (
      <ShownOnceDialog
        title="Send them this link"
        description={`Whoever opens it chooses the password for ${user.email}. It works once, within a day.`}
        label="Reset link"
        value={reset.answer.url}
        onClose={onClose}
      />
    );
  }
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Reset the password of ${user.email}?`}
      description="Their password stops working and they are signed out everywhere. You get a link to send them."
      confirmLabel="Reset password"
      busy={reset.busy}
      error={reset.formError}
      onConfirm={() => reset.run({ params: { id: user.id } })}
    />
  );
}

export function RemoveUserDialog({ user, onClose }: UserDialogProps) {
  const isSelf = useViewer().id === user.id;
  const remove = useAction(removeUser, {
    onSuccess() {
      if (isSelf) return location.assign("/login");
      toast.success(`${user.email} was removed.`);
      onClose();
    },
  });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={isSelf ? "Remove yourself?" : `Remove ${user.email}?`}
      description="Access ends at once, and takes a new invitation to get back. Past decisions stay on record."
      confirmLabel="Remove"
      danger
      busy={remove.busy}
      error={remove.formError}
      onConfirm={() => remove.run({ params: { id: user.id } })}
    >
      {user.role === "admin" && !remove.formError && (
        <Notice tone="warn">
          This admin’s open invitations are cancelled. Their admin keys work until you revoke them.
        </Notice>
      )}
    </ConfirmDialog>
  );
}

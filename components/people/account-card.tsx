"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import { NameField, NewPasswordField } from "@/components/sign-in/credential-fields";
import { Button } from "@/components/ui/button";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Fact, Facts } from "@/components/ui/facts";
import { Field, Input } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { useAction } from "@/lib/client/use-action";
import { changePassword, editOwnUser } from "@/lib/contracts/people";
import type { UserView } from "@/lib/contracts/sessions";
import { ROLE_WORDS } from "./role-words";

interface AccountDialogProps {
  user: UserView;
  onClose: () => void;
}

function NameDialog({ user, onClose }: AccountDialogProps) {
  const router = useRouter();
  const [name, setName] = useState(user.name ?? "");
  const save = useAction(editOwnUser, {
    fields: ["name"],
    onSuccess() {
      router.refresh();
      onClose();
    },
  });
  return (
    <Dialog open onOpenChange={onClose} title="Change name">
      <Form onSubmit={() => save.run({ body: { name } })} error={save.error}>
        <NameField
          value={name}
          onChange={(event) => setName(event.target.value)}
          error={save.fieldError("name")}
        />
        {save.formError && <Notice tone="bad">{save.formError}</Notice>}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={save.busy}>
            Save name
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

function PasswordDialog({ user, onClose }: AccountDialogProps) {
  const [currentPassword, setCurrentPassword] = useState("");
  const [newPassword, setNewPassword] = useState("");
  const save = useAction(changePassword, {
    fields: ["currentPassword", "newPassword"],
    onSuccess() {
      toast.success("Your password was changed.");
      onClose();
    },
  });
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title="Change password"
      description="You stay signed in here, and are signed out everywhere else."
    >
      <Form onSubmit={() => save.run({ body: { currentPassword, newPassword } })} error={save.error}>
        {/* Tells a password manager which entry to update. */}
        <input hidden readOnly autoComplete="username" value={user.email} />
        <Field label="Current password" error={save.fieldError("currentPassword")}>
          <Input
            type="password"
            autoComplete="current-password"
            value={currentPassword}
            onChange={(event) => setCurrentPassword(event.target.value)}
          />
        </Field>
        <NewPasswordField
          label="New password"
          value={newPassword}
          onChange={(event) => setNewPassword(event.target.value)}
          error={save.fieldError("newPassword")}
        />
        {save.formError && <Notice tone="bad">{save.formError}</Notice>}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={save.busy}>
            Save password
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

export function AccountCard({ user }: { user: UserView }) {
  const [open, setOpen] = useState<"name" | "password">();
  const dialog = { user, onClose: () => setOpen(undefined) };
  return (
    <Card title="Your account">
      <CardBody>
        <Facts className="max-w-md">
          <Fact label="Email">{user.email}</Fact>
          <Fact label="Name">{user.name ?? <span className="text-muted">Not set</span>}</Fact>
          <Fact label="Role">{ROLE_WORDS[user.role].label}</Fact>
        </Facts>
      </CardBody>
      <CardFooter className="justify-start">
        <Button onClick={() => setOpen("name")}>Change name</Button>
        {user.hasPassword && <Button onClick={() => setOpen("password")}>Change password</Button>}
      </CardFooter>
      {open === "name" && <NameDialog {...dialog} />}
      {open === "password" && <PasswordDialog {...dialog} />}
    </Card>
  );
}

"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import { toast } from "sonner";
import { NameField, NewPasswordField } from "@/components/sign-in/credential-fields";
import { Button } from "@/components/ui/button";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Fact, Facts } from "@/components/ui/facts";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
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
    <FormDialog
      title="Change name"
      submitLabel="Save name"
      action={save}
      onSubmit={() => save.run({ body: { name } })}
      onClose={onClose}
    >
      <NameField
        value={name}
        onChange={(event) => setName(event.target.value)}
        error={save.fieldError("name")}
      />
    </FormDialog>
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
    <FormDialog
      title="Change password"
      description="You stay signed in here, and are signed out everywhere else."
      submitLabel="Save password"
      action={save}
      onSubmit={() => save.run({ body: { currentPassword, newPassword } })}
      onClose={onClose}
    >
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
    </FormDialog>
  );
}

export function AccountCard({ user }: { user: UserView }) {
  const [open, setOpen] = useState<"name" | "password">();
  const dialog = { user, onClose: () => setOpen(undefined) };
  return (
    <Card title="Your account">
      <CardBody>
        <Facts className="md:[&_dd]:flex-1 md:[&_dd]:text-left md:[&_dt]:w-16">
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

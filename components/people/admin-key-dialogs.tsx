"use client";

import { useState } from "react";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { useAction } from "@/lib/client/use-action";
import { type AdminKeyView, createAdminKey, revokeAdminKey } from "@/lib/contracts/people";
import { ShownOnceDialog } from "./shown-once-dialog";

export function CreateKeyDialog({ onClose }: { onClose: () => void }) {
  const [name, setName] = useState("");
  const create = useAction(createAdminKey, { fields: ["name"] });
  if (create.answer) {
    return (
      <ShownOnceDialog
        title="Your new admin key"
        description="It can approve payments and raise limits, so never give it to an agent."
        label="Admin key"
        value={create.answer.key}
        onClose={onClose}
      />
    );
  }
  return (
    <FormDialog
      title="New admin key"
      submitLabel="Create key"
      action={create}
      onSubmit={() => create.run({ body: { name } })}
      onClose={onClose}
    >
      <Field
        label="Name"
        hint="What it is for. The audit log shows this name."
        error={create.fieldError("name")}
      >
        <Input autoComplete="off" value={name} onChange={(event) => setName(event.target.value)} />
      </Field>
    </FormDialog>
  );
}

export function RevokeKeyDialog({ adminKey, onClose }: { adminKey: AdminKeyView; onClose: () => void }) {
  const revoke = useAction(revokeAdminKey, { onSuccess: onClose });
  return (
    <ConfirmDialog
      open
      onOpenChange={onClose}
      title={`Revoke “${adminKey.name}”?`}
      description="Whatever uses this key is refused from its next request. This cannot be undone."
      confirmLabel="Revoke key"
      danger
      busy={revoke.busy}
      error={revoke.formError}
      onConfirm={() => revoke.run({ params: { id: adminKey.id } })}
    />
  );
}

"use client";

import { useState } from "react";
import { EmailField } from "@/components/sign-in/credential-fields";
import { FormDialog } from "@/components/ui/form-dialog";
import { useAction } from "@/lib/client/use-action";
import { inviteUser } from "@/lib/contracts/people";
import type { Role } from "@/lib/domain/actor";
import { RoleField } from "./role-field";
import { ShownOnceDialog } from "./shown-once-dialog";

export function InviteDialog({
  again,
  onClose,
}: {
  again?: { email: string; role: Role };
  onClose: () => void;
}) {
  const [email, setEmail] = useState(again?.email ?? "");
  const [role, setRole] = useState(again?.role ?? "reviewer");
  const invite = useAction(inviteUser, { fields: ["email"] });

  if (invite.answer) {
    return (
      <ShownOnceDialog
        title="Send them this link"
        description={`Whoever opens it joins as ${invite.answer.email}. It works once, within a week.`}
        label="Invitation link"
        value={invite.answer.url}
        onClose={onClose}
      />
    );
  }
  return (
    <FormDialog
      title={again ? "Invite again" : "Invite someone"}
      description={again ? "The earlier link stops working." : "You get a link to send them."}
      submitLabel="Create link"
      action={invite}
      onSubmit={() => invite.run({ body: { email, role } })}
      onClose={onClose}
    >
      <EmailField
        autoComplete="off"
        value={email}
        onChange={(event) => setEmail(event.target.value)}
        error={invite.fieldError("email")}
      />
      <RoleField role={role} onChange={setRole} />
    </FormDialog>
  );
}

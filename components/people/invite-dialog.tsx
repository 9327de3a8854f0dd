"use client";

import { useState } from "react";
import { EmailField } from "@/components/sign-in/credential-fields";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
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
    <Dialog
      open
      onOpenChange={onClose}
      title={again ? "Invite again" : "Invite someone"}
      description={again ? "The earlier link stops working." : "You get a link to send them."}
    >
      <Form onSubmit={() => invite.run({ body: { email, role } })} error={invite.error}>
        <EmailField
          autoComplete="off"
          value={email}
          onChange={(event) => setEmail(event.target.value)}
          error={invite.fieldError("email")}
        />
        <RoleField role={role} onChange={setRole} />
        {invite.formError && <Notice tone="bad">{invite.formError}</Notice>}
        <DialogFooter>
          <Button type="submit" variant="primary" busy={invite.busy}>
            Create link
          </Button>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}

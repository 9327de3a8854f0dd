"use client";

import { useState } from "react";
import { nameSome } from "@/components/agents/agent-actions";
import { Button } from "@/components/ui/button";
import { DialogFooter } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { ShownOnceSecret } from "@/components/ui/secret";
import { Checkbox } from "@/components/ui/toggle";
import { useAction } from "@/lib/client/use-action";
import { plural } from "@/lib/client/wording";
import { rotateKey } from "@/lib/contracts/agents";
import { GraceField } from "./grace-field";

export function RotateKeyForm({ handle, subAgents }: { handle: string; subAgents: string[] }) {
  const [graceSeconds, setGraceSeconds] = useState(0);
  const [revokeSubAgents, setRevokeSubAgents] = useState(false);
  const [issued, setIssued] = useState<{ key: string; subAgents: string[] }>();
  const rotate = useAction(rotateKey, { onSuccess: setIssued });

  if (issued) {
    return (
      <>
        <ShownOnceSecret label="New key" value={issued.key} />
        {issued.subAgents.length > 0 && (
          <Notice>
            {revokeSubAgents ? "Revoked" : "Made with an old key, and still able to spend"}:{" "}
            {nameSome(issued.subAgents)}.
          </Notice>
        )}
        <DialogFooter cancel="Done" />
      </>
    );
  }
  return (
    <Form onSubmit={() => rotate.run({ params: { handle }, body: { graceSeconds, revokeSubAgents } })}>
      <GraceField seconds={graceSeconds} onChange={setGraceSeconds} />
      {subAgents.length > 0 && (
        <Checkbox
          label={`Also revoke the ${plural(subAgents.length, "sub-agent")} made with it`}
          hint={`${nameSome(subAgents)}. Each has a key of its own, which otherwise keeps working.`}
          checked={revokeSubAgents}
          onCheckedChange={(checked) => setRevokeSubAgents(checked === true)}
        />
      )}
      {rotate.formError && <Notice tone="bad">{rotate.formError}</Notice>}
      <DialogFooter>
        <Button type="submit" variant="primary" busy={rotate.busy}>
          Rotate key
        </Button>
      </DialogFooter>
    </Form>
  );
}

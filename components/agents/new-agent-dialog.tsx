"use client";

import Link from "next/link";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter, type DialogProps } from "@/components/ui/dialog";
import { ShownOnceSecret } from "@/components/ui/secret";
import { agentHref } from "@/lib/client/addresses";
import { NewAgentForm, type CreatedAgent } from "./new-agent-form";
import { PaySnippets } from "./pay-snippets";

export function NewAgentDialog({ open, onOpenChange }: Pick<DialogProps, "open" | "onOpenChange">) {
  const [created, setCreated] = useState<CreatedAgent | null>(null);
  return (
    <>
      <Dialog
        wide
        open={open}
        onOpenChange={onOpenChange}
        title="New agent"
        description="Every rule can be changed later, in its mandate."
      >
        <NewAgentForm
          footer={(submit) => <DialogFooter>{submit}</DialogFooter>}
          onCreated={(agent) => {
            onOpenChange(false);
            setCreated(agent);
          }}
        />
      </Dialog>
      {created && (
        <Dialog
          wide={created.key !== null}
          open
          onOpenChange={() => setCreated(null)}
          title={`${created.handle} is ready`}
          description={
            created.key
              ? "Give it this key, and have it ask before it spends."
              : "Choose it as the parent of new agents, and they share its budget."
          }
        >
          {created.key && (
            <>
              <ShownOnceSecret label="Agent key" value={created.key} />
              <PaySnippets agent={created} agentKey={created.key} />
            </>
          )}
          <DialogFooter cancel="Done">
            <Button asChild variant="primary">
              <Link href={agentHref(created.handle)}>Open its page</Link>
            </Button>
          </DialogFooter>
        </Dialog>
      )}
    </>
  );
}

"use client";

import { KeyRound, RotateCw } from "lucide-react";
import { useState } from "react";
import { nameSome } from "@/components/agents/agent-actions";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { usePages, type ItemOf } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { listAgentKeys, type AgentView } from "@/lib/contracts/agents";
import { RotateKeyForm } from "./rotate-key-form";

const COLUMNS: Column<ItemOf<typeof listAgentKeys>>[] = [
  { header: "Key", cell: ({ hint }) => <code className="font-mono">••••{hint}</code> },
  {
    header: "Status",
    phone: "end",
    cell: ({ active }) => <StatusBadge status={active ? "active" : "ended"} />,
  },
  { header: "Created", cell: ({ createdAt }) => <DateTime time={createdAt} /> },
  {
    header: "Ends",
    cell: ({ expiresAt }) =>
      expiresAt ? <DateTime time={expiresAt} /> : <span className="text-muted">When rotated</span>,
  },
  {
    header: "Sub-agents made with it",
    cell: ({ subAgents }) => nameSome(subAgents) || <span className="text-muted">None</span>,
  },
];

export function KeysCard({ agent: { handle, status } }: { agent: AgentView }) {
  const keys = usePages(listAgentKeys, { params: { handle } }, { all: true });
  const [rotating, setRotating] = useState(false);
  const mayRotate = useHasRole("admin") && status !== "revoked";
  return (
    <Card
      title="Keys"
      description="A key is shown once, when it is made. Only its hash is kept."
      actions={
        mayRotate && (
          <Button disabled={!keys.data} onClick={() => setRotating(true)}>
            <RotateCw aria-hidden /> Rotate key
          </Button>
        )
      }
    >
      <LoadedList query={keys} empty={<EmptyState compact icon={KeyRound} title="No keys" />}>
        {(rows) => <Table label="Keys" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
      <Dialog
        open={rotating}
        onOpenChange={setRotating}
        title={`A new key for ${handle}`}
        description="Its limits, balance and spend carry over."
      >
        <RotateKeyForm handle={handle} subAgents={keys.data?.flatMap(({ subAgents }) => subAgents) ?? []} />
      </Dialog>
    </Card>
  );
}

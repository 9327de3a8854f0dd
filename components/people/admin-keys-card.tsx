"use client";

import { KeyRound, Plus } from "lucide-react";
import { useState } from "react";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card, CardFooter } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { usePages } from "@/lib/client/use-operation";
import { type AdminKeyView, listAdminKeys } from "@/lib/contracts/people";
import { CreateKeyDialog, RevokeKeyDialog } from "./admin-key-dialogs";

export function AdminKeysCard({ hasKeyInSettings }: { hasKeyInSettings: boolean }) {
  const keys = usePages(listAdminKeys, {});
  const [creating, setCreating] = useState(false);
  const [revoking, setRevoking] = useState<AdminKeyView>();

  const columns: Column<AdminKeyView>[] = [
    { header: "Name", cell: ({ name }) => <span className="font-medium wrap-anywhere">{name}</span> },
    {
      header: "Key",
      cell: ({ hint }) => (
        <code className="font-mono text-xs whitespace-nowrap text-muted">outlay_admin_…{hint}</code>
      ),
    },
    { header: "Made by", cell: ({ by }) => <span className="wrap-anywhere text-muted">{by?.name}</span> },
    { header: "Made", cell: ({ createdAt }) => <RelativeTime time={createdAt} className="text-muted" /> },
    {
      header: "Status",
      phone: "end",
      cell: ({ revokedAt }) => <StatusBadge status={revokedAt ? "revoked" : "active"} />,
    },
    {
      header: "Actions",
      hideHeader: true,
      align: "right",
      phone: "inline",
      cell: (key) =>
        !key.revokedAt && (
          <Button
            variant="dangerQuiet"
            size="sm"
            aria-label={`Revoke ${key.name}`}
            onClick={() => setRevoking(key)}
          >
            Revoke
          </Button>
        ),
    },
  ];
  return (
    <Card
      title="Admin keys"
      description="For scripts and services. A key can do all that an admin can."
      actions={
        <Button variant="primary" onClick={() => setCreating(true)}>
          <Plus aria-hidden /> New key
        </Button>
      }
    >
      <LoadedList
        query={keys}
        empty={
          <EmptyState icon={KeyRound} title="No admin keys made here yet">
            Make one to create agents or read the ledger from your own code.
          </EmptyState>
        }
      >
        {(rows) => <Table label="Admin keys" columns={columns} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
      {hasKeyInSettings && (
        <CardFooter className="block text-muted">
          The key in the setting <code className="font-mono text-xs">OUTLAY_ADMIN_KEY</code> also works. To
          revoke it, unset it and restart.
        </CardFooter>
      )}
      {creating && <CreateKeyDialog onClose={() => setCreating(false)} />}
      {revoking && <RevokeKeyDialog adminKey={revoking} onClose={() => setRevoking(undefined)} />}
    </Card>
  );
}

"use client";

import { useState } from "react";
import { Badge, StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Loaded } from "@/components/ui/loaded";
import { type Column, Table } from "@/components/ui/table";
import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import {
  getX402Settings,
  removeX402Network,
  setX402Network,
  type X402SettingsView,
} from "@/lib/contracts/x402";

type Network = X402SettingsView["networks"][number];

function RpcDialog({
  network: { network, name, asset },
  onClose,
}: {
  network: Network;
  onClose: () => void;
}) {
  const [rpcUrl, setRpcUrl] = useState("");
  const save = useAction(setX402Network, { fields: ["rpcUrl"], onSuccess: onClose });
  return (
    <FormDialog
      title={`Pay on ${name}`}
      description={
        <>
          Only the USDC at <code className="font-mono text-xs break-all">{asset}</code> is paid.
        </>
      }
      submitLabel="Check and save"
      action={save}
      onClose={onClose}
      onSubmit={() => save.run({ params: { network }, body: { rpcUrl } })}
    >
      <Field
        label="RPC URL"
        error={save.fieldError("rpcUrl")}
        hint="Outlay asks it whether each signature was used. Stored encrypted."
      >
        <Input
          type="url"
          autoComplete="off"
          placeholder="https://rpc.example.com"
          value={rpcUrl}
          onChange={(event) => setRpcUrl(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}

function NetworkActions({ network }: { network: Network }) {
  const [open, setOpen] = useState<"set" | "remove">();
  const close = () => setOpen(undefined);
  const remove = useAction(removeX402Network, { onSuccess: close });
  const verb = network.rpcHost ? "Change" : "Turn on";
  return (
    <span className="flex justify-end gap-2">
      {network.rpcHost && (
        <Button size="sm" aria-label={`Turn off ${network.name}`} onClick={() => setOpen("remove")}>
          Turn off
        </Button>
      )}
      <Button size="sm" aria-label={`${verb} ${network.name}`} onClick={() => setOpen("set")}>
        {verb}
      </Button>
      {open === "set" && <RpcDialog network={network} onClose={close} />}
      <ConfirmDialog
        danger
        open={open === "remove"}
        onOpenChange={close}
        title={`Turn off ${network.name}?`}
        description="Nothing more is signed for it. Payments that are still held there stay counted until it is on again and the chain has answered."
        confirmLabel="Turn off"
        busy={remove.busy}
        error={remove.formError}
        onConfirm={() => remove.run({ params: { network: network.network } })}
      />
    </span>
  );
}

const COLUMNS: Column<Network>[] = [
  {
    header: "Network",
    cell: ({ name, network, testnet }) => (
      <span className="flex flex-wrap items-center gap-x-2">
        <span className="font-medium">{name}</span>
        <code className="font-mono text-xs text-muted max-md:hidden">{network}</code>
        {testnet && <Badge>Test</Badge>}
      </span>
    ),
  },
  {
    header: "RPC host",
    phone: "wide",
    cell: ({ rpcHost }) => rpcHost && <span className="font-mono text-xs wrap-anywhere">{rpcHost}</span>,
  },
  {
    header: "Status",
    phone: "end",
    cell: ({ rpcHost }) => (
      <StatusBadge status={rpcHost ? "on" : "off"} tone={rpcHost ? "good" : "neutral"} />
    ),
  },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "end",
    cell: (network) => <NetworkActions network={network} />,
  },
];

export function NetworksCard() {
  const settings = useOperation(getX402Settings, {});
  return (
    <Card
      title="Networks"
      description="One USDC counts as one dollar against a mandate, on a test network too."
    >
      <Loaded query={settings}>
        {({ networks }) => (
          <Table label="Networks" columns={COLUMNS} rows={networks} rowKey={({ network }) => network} />
        )}
      </Loaded>
    </Card>
  );
}

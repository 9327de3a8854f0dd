"use client";

import { BadgeCheck, Plus } from "lucide-react";
import { useState } from "react";
import { UntrustedName } from "@/components/ui/agent-text";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { useAction } from "@/lib/client/use-action";
import { usePages } from "@/lib/client/use-operation";
import { confirmX402Payee, listX402Payees, removeX402Payee, type X402PayeeView } from "@/lib/contracts/x402";
import { HexValue } from "./hex-value";

function PairDialog({ onClose }: { onClose: () => void }) {
  const [host, setHost] = useState("");
  const [address, setAddress] = useState("");
  const confirm = useAction(confirmX402Payee, { fields: ["host", "address"], onSuccess: onClose });
  return (
    <FormDialog
      title="Confirm an address"
      description="Take the address from the seller itself, and not from an agent."
      submitLabel="Confirm"
      action={confirm}
      onClose={onClose}
      onSubmit={() => confirm.run({ body: { host, address } })}
    >
      <Field label="Host" error={confirm.fieldError("host")}>
        <Input
          autoCapitalize="none"
          spellCheck={false}
          placeholder="api.example.com"
          value={host}
          onChange={(event) => setHost(event.target.value)}
        />
      </Field>
      <Field label="Address" error={confirm.fieldError("address")}>
        <Input
          autoComplete="off"
          spellCheck={false}
          placeholder="0x…"
          value={address}
          onChange={(event) => setAddress(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}

function WithdrawButton({ id, host }: X402PayeeView) {
  const withdraw = useAction(removeX402Payee, { toastErrors: true });
  return (
    <Button
      size="sm"
      aria-label={`Withdraw ${host}`}
      busy={withdraw.busy}
      onClick={() => withdraw.run({ params: { id } })}
    >
      Withdraw
    </Button>
  );
}

const COLUMNS: Column<X402PayeeView>[] = [
  { header: "Host", cell: ({ host }) => <UntrustedName text={host} className="font-medium" /> },
  { header: "Address", phone: "wide", cell: ({ address }) => <HexValue name="address" value={address} /> },
  {
    header: "Confirmed",
    phone: "wide",
    cell: ({ confirmedBy, createdAt }) => (
      <span className="text-muted wrap-anywhere">
        <RelativeTime time={createdAt} /> by {confirmedBy.name}
      </span>
    ),
  },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "end",
    cell: (payee) => <WithdrawButton {...payee} />,
  },
];

export function PayeesCard() {
  const payees = usePages(listX402Payees, {});
  const [adding, setAdding] = useState(false);
  return (
    <Card
      title="Confirmed addresses"
      description="Where a mandate lists counterparties, a host and an address that are not paired here go to review."
      actions={
        <Button onClick={() => setAdding(true)}>
          <Plus aria-hidden /> Confirm an address
        </Button>
      }
    >
      <LoadedList
        query={payees}
        empty={
          <EmptyState compact icon={BadgeCheck} title="None confirmed yet">
            Approving such a payment confirms its pair.
          </EmptyState>
        }
      >
        {(rows) => (
          <Table label="Confirmed addresses" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />
        )}
      </LoadedList>
      {adding && <PairDialog onClose={() => setAdding(false)} />}
    </Card>
  );
}

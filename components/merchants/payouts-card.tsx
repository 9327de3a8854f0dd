"use client";

import { Banknote } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { AmountField } from "@/components/ui/amount-field";
import { Card } from "@/components/ui/card";
import { Field, Input } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { LoadedList } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { dollars } from "@/lib/client/money";
import { useAction } from "@/lib/client/use-action";
import { usePages } from "@/lib/client/use-operation";
import { listPayouts, type PayoutView, recordPayout } from "@/lib/contracts/merchants";
import type { MerchantDialogProps } from "./merchant-dialogs";

const COLUMNS: Column<PayoutView>[] = [
  {
    header: "Time",
    className: "md:w-px",
    cell: ({ createdAt }) => <DateTime time={createdAt} className="text-muted" />,
  },
  {
    header: "Recorded by",
    phone: "wide",
    cell: ({ by, note }) => (
      <span className="flex flex-col wrap-anywhere">
        {by.name}
        {note && <span className="text-xs text-muted">{note}</span>}
      </span>
    ),
  },
  {
    header: "Amount",
    align: "right",
    phone: "end",
    cell: ({ amount }) => <Money amount={amount} className="font-medium" />,
  },
];

export function PayoutsCard({ handle }: { handle: string }) {
  const payouts = usePages(listPayouts, { params: { handle }, query: { limit: 10 } });
  return (
    <Card title="Payouts" description="Earnings that were paid to it outside Outlay.">
      <LoadedList query={payouts} empty={<EmptyState compact icon={Banknote} title="No payouts yet" />}>
        {(rows) => <Table label="Payouts" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
    </Card>
  );
}

export function PayoutDialog({ merchant: { handle, earnings }, onClose }: MerchantDialogProps) {
  const [amount, setAmount] = useState(earnings);
  const [note, setNote] = useState("");
  const record = useAction(recordPayout, {
    fields: ["amount", "note"],
    onSuccess(merchant) {
      toast.success(`Payout recorded. ${dollars(merchant.earnings)} of earnings is left.`);
      onClose();
    },
  });
  return (
    <FormDialog
      title="Record a payout"
      description={`This takes the amount off ${handle}'s earnings. It sends no money: pay the merchant yourself.`}
      submitLabel="Record payout"
      action={record}
      onClose={onClose}
      onSubmit={() => record.run({ params: { handle }, body: { amount, note } })}
    >
      <AmountField
        label="Amount"
        value={amount}
        onChange={setAmount}
        error={record.fieldError("amount")}
        hint={`Up to ${dollars(earnings)}.`}
      />
      <Field label="Note" optional error={record.fieldError("note")}>
        <Input
          placeholder="An invoice or a transfer's reference"
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
      </Field>
    </FormDialog>
  );
}

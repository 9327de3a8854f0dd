"use client";

import { Wallet } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { AgentLink } from "@/components/review/parties";
import { AmountField } from "@/components/ui/amount-field";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { FormDialog } from "@/components/ui/form-dialog";
import { LoadedList } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { dollars } from "@/lib/client/money";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useAction } from "@/lib/client/use-action";
import { usePages } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import {
  listPrepaidBalances,
  type PrepaidBalanceView,
  refundPrepaidBalance,
} from "@/lib/contracts/merchants";

const COLUMNS: Column<PrepaidBalanceView>[] = [
  { header: "Agent", cell: ({ agent }) => <AgentLink handle={agent} /> },
  {
    header: "Unused",
    align: "right",
    phone: "end",
    cell: ({ balance }) => <Money amount={balance} className="font-medium" />,
  },
];

function RefundDialog({ prepaid, onClose }: { prepaid: PrepaidBalanceView; onClose: () => void }) {
  const { merchant: handle, agent, balance } = prepaid;
  const [amount, setAmount] = useState(balance);
  const refund = useAction(refundPrepaidBalance, {
    fields: ["amount"],
    onSuccess({ refunded }) {
      toast.success(`${dollars(refunded)} refunded to ${agent}`);
      onClose();
    },
  });
  return (
    <FormDialog
      title={`Refund ${agent}`}
      description="The unused money goes back to where the agent paid it from. The merchant's earnings stay as they are."
      submitLabel="Refund"
      action={refund}
      onClose={onClose}
      onSubmit={() => refund.run({ params: { handle }, body: { agent, amount } })}
    >
      <AmountField
        label="Amount"
        value={amount}
        onChange={setAmount}
        error={refund.fieldError("amount")}
        hint={`Up to ${dollars(balance)}.`}
      />
    </FormDialog>
  );
}

export function PrepaidCard({ merchant }: { merchant: string }) {
  const balances = usePages(listPrepaidBalances, { query: { merchant, limit: 10 } }, { pollMs: POLL_MS });
  const [refunding, setRefunding] = useState<PrepaidBalanceView>();
  const refundColumn: Column<PrepaidBalanceView> = {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "end",
    className: "md:w-px",
    cell: (prepaid) => (
      <Button size="sm" aria-label={`Refund ${prepaid.agent}`} onClick={() => setRefunding(prepaid)}>
        Refund
      </Button>
    ),
  };
  const columns = useHasRole("admin") ? [...COLUMNS, refundColumn] : COLUMNS;
  return (
    <Card title="Prepaid balances" description="Paid ahead by agents, and earned as it is drawn.">
      <LoadedList query={balances} empty={<EmptyState compact icon={Wallet} title="Nothing is prepaid" />}>
        {(rows) => (
          <Table label="Prepaid balances" columns={columns} rows={rows} rowKey={({ agent }) => agent} />
        )}
      </LoadedList>
      {refunding && <RefundDialog prepaid={refunding} onClose={() => setRefunding(undefined)} />}
    </Card>
  );
}

"use client";

import { UntrustedName } from "@/components/ui/agent-text";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { LoadingState } from "@/components/ui/states";
import { Table, type Column } from "@/components/ui/table";
import { DateTime } from "@/components/ui/time";
import { capitalize } from "@/lib/client/form-errors";
import { useOperation } from "@/lib/client/use-operation";
import { listDecisionEntries } from "@/lib/contracts/decisions";
import type { LedgerEntryView } from "@/lib/contracts/ledger";

const COLUMNS: Column<LedgerEntryView>[] = [
  { header: "Entry", cell: ({ kind }) => capitalize(kind.replaceAll("_", " ")) },
  { header: "From", cell: ({ from }) => <UntrustedName text={from} className="font-mono text-xs" /> },
  { header: "To", cell: ({ to }) => <UntrustedName text={to} className="font-mono text-xs" /> },
  { header: "Time", cell: ({ createdAt }) => <DateTime time={createdAt} className="text-muted" /> },
  { header: "Amount", phone: "end", align: "right", cell: ({ amount }) => <Money amount={amount} /> },
];

export function EntriesCard({ id }: { id: string }) {
  const entries = useOperation(listDecisionEntries, { params: { id } });
  return (
    <Card title="Ledger entries">
      <Loaded query={entries} loading={<LoadingState rows={1} />}>
        {({ data }) =>
          data.length > 0 ? (
            <Table label="Ledger entries" columns={COLUMNS} rows={data} rowKey={(entry) => entry.id} />
          ) : (
            <p className="p-4 text-muted">No money moved.</p>
          )
        }
      </Loaded>
    </Card>
  );
}

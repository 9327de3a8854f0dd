"use client";

import Link from "next/link";
import { StatusBadge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { Table, type Column } from "@/components/ui/table";
import { DateTime, RelativeTime } from "@/components/ui/time";
import { POLL_MS } from "@/lib/client/shared-reads";
import { usePages, type ItemOf } from "@/lib/client/use-operation";
import { useHasRole } from "@/lib/client/viewer";
import { listDecisionDeliveries } from "@/lib/contracts/webhooks";

type Delivery = ItemOf<typeof listDecisionDeliveries>;

function Receiver({ id, host }: Delivery) {
  if (!useHasRole("admin")) return host;
  return (
    <Link href={`/settings/webhooks?delivery=${id}`} prefetch={false} className="link">
      {host}
    </Link>
  );
}

const COLUMNS: Column<Delivery>[] = [
  { header: "Event", cell: ({ type }) => <code className="font-mono text-xs">{type}</code> },
  { header: "Receiver", className: "wrap-anywhere", cell: (delivery) => <Receiver {...delivery} /> },
  { header: "Time", cell: ({ createdAt }) => <DateTime time={createdAt} className="text-muted" /> },
  {
    header: "Attempts",
    cell: ({ attemptCount, status, nextAttemptAt }) => (
      <span>
        {attemptCount}
        {status === "pending" && nextAttemptAt && (
          <span className="text-muted">
            , next <RelativeTime time={nextAttemptAt} />
          </span>
        )}
      </span>
    ),
  },
  { header: "Status", phone: "end", align: "right", cell: ({ status }) => <StatusBadge status={status} /> },
];

export function DeliveriesCard({ id }: { id: string }) {
  const deliveries = usePages(listDecisionDeliveries, { params: { id } }, { pollMs: POLL_MS });
  return (
    <Card title="Webhook deliveries">
      <LoadedList query={deliveries} empty={<p className="p-4 text-muted">No webhook was sent for it.</p>}>
        {(rows) => (
          <Table
            label="Webhook deliveries"
            columns={COLUMNS}
            rows={rows}
            rowKey={(delivery) => delivery.id}
          />
        )}
      </LoadedList>
    </Card>
  );
}

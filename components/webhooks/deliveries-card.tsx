"use client";

import { Send } from "lucide-react";
import { StatusBadge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Select } from "@/components/ui/field";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { capitalize } from "@/lib/client/form-errors";
import { usePages } from "@/lib/client/use-operation";
import { DELIVERY_STATUSES, type DeliveryView, listDeliveries, listWebhooks } from "@/lib/contracts/webhooks";
import { DeliveryDialog } from "./delivery-dialog";
import { describeAttempt } from "./describe-attempt";
import { useDeliveryView } from "./use-delivery-view";

const POLL_MS = 3000;

function columns(open: (id: string) => void): Column<DeliveryView>[] {
  return [
    {
      header: "Event",
      cell: ({ id, type }) => (
        // Stretched over the row, so that a click anywhere opens it.
        <button type="button" className="font-medium after:absolute after:inset-0" onClick={() => open(id)}>
          {type}
        </button>
      ),
    },
    { header: "Status", phone: "end", cell: ({ status }) => <StatusBadge status={status} /> },
    { header: "To", cell: ({ host }) => <span className="wrap-anywhere text-muted">{host}</span> },
    {
      header: "Last answer",
      cell: ({ attempts: [last], nextAttemptAt }) => (
        <span className="wrap-anywhere">
          {last ? describeAttempt(last) : "Not tried yet"}
          {last && nextAttemptAt && (
            <span className="text-muted">
              {" · retry "}
              <RelativeTime time={nextAttemptAt} />
            </span>
          )}
        </span>
      ),
    },
    {
      header: "Attempts",
      align: "right",
      className: "tabular-nums",
      cell: ({ attemptCount }) => attemptCount,
    },
    {
      header: "Created",
      align: "right",
      cell: ({ createdAt }) => <RelativeTime time={createdAt} className="text-muted" />,
    },
  ];
}

export function DeliveriesCard() {
  const [view, setView] = useDeliveryView();
  const webhooks = usePages(listWebhooks, {}).data ?? [];
  const deliveries = usePages(
    listDeliveries,
    { query: { webhookId: view.webhook ?? undefined, status: view.status ?? undefined } },
    { pollMs: POLL_MS, keepPrevious: true, enabled: webhooks.length > 0 },
  );
  if (webhooks.length === 0) return null;

  const filters = (
    <>
      <Select
        aria-label="Webhook"
        className="w-44 md:w-64"
        value={view.webhook ?? ""}
        onChange={(event) => void setView({ webhook: event.target.value || null })}
      >
        <option value="">All webhooks</option>
        {webhooks.map(({ id, description, url }) => (
          <option key={id} value={id}>
            {description ?? url}
          </option>
        ))}
      </Select>
      <Select
        aria-label="Status"
        value={view.status ?? ""}
        onChange={(event) =>
          void setView({ status: DELIVERY_STATUSES.find((status) => status === event.target.value) ?? null })
        }
      >
        <option value="">Any status</option>
        {DELIVERY_STATUSES.map((status) => (
          <option key={status} value={status}>
            {capitalize(status)}
          </option>
        ))}
      </Select>
    </>
  );
  return (
    <Card title="Deliveries" actions={filters}>
      <LoadedList
        query={deliveries}
        onClearFilters={Boolean(view.webhook ?? view.status) && (() => void setView(null))}
        empty={
          <EmptyState compact icon={Send} title="Nothing sent yet">
            Each event appears here with the receiver’s answers. Send a test to see one.
          </EmptyState>
        }
      >
        {(rows) => (
          <Table
            label="Deliveries"
            columns={columns((delivery) => void setView({ delivery }))}
            rows={rows}
            rowKey={({ id }) => id}
          />
        )}
      </LoadedList>
      {view.delivery && (
        <DeliveryDialog id={view.delivery} onClose={() => void setView({ delivery: null })} />
      )}
    </Card>
  );
}

"use client";

import { Plus, Webhook } from "lucide-react";
import { useState } from "react";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { usePages } from "@/lib/client/use-operation";
import { listWebhooks, type WebhookView } from "@/lib/contracts/webhooks";
import { WebhookActions } from "./webhook-actions";
import { AddWebhookDialog } from "./webhook-dialogs";

/** A receiver can switch its webhook off at any time, by answering 410. */
const POLL_MS = 10_000;

const COLUMNS: Column<WebhookView>[] = [
  {
    header: "Endpoint",
    className: "md:w-2/5",
    cell: ({ url, description, disabledReason, previousSecretExpiresAt }) => (
      <div className="flex flex-col gap-0.5 wrap-anywhere">
        <span className="font-mono text-xs/5">{url}</span>
        {description && <span className="text-muted">{description}</span>}
        {disabledReason === "gone" && (
          <span className="text-xs text-bad">Switched off after it answered 410 Gone.</span>
        )}
        {previousSecretExpiresAt && (
          <span className="text-xs text-muted">
            The old secret stops signing <RelativeTime time={previousSecretExpiresAt} />.
          </span>
        )}
      </div>
    ),
  },
  {
    header: "Events",
    phone: "wide",
    cell: ({ allEvents, events }) => (
      <span className="text-muted">{allEvents ? "All events" : events.join(", ")}</span>
    ),
  },
  {
    header: "Status",
    phone: "end",
    cell: ({ enabled }) => (
      <StatusBadge status={enabled ? "on" : "off"} tone={enabled ? "good" : "neutral"} />
    ),
  },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "inline",
    cell: (webhook) => <WebhookActions webhook={webhook} />,
  },
];

export function WebhooksCard() {
  const webhooks = usePages(listWebhooks, {}, { pollMs: POLL_MS });
  const [adding, setAdding] = useState(false);
  return (
    <Card
      title="Webhooks"
      description="Signed events, posted to your own services."
      actions={
        webhooks.data && (
          <Button variant="primary" onClick={() => setAdding(true)}>
            <Plus aria-hidden />
            Add webhook
          </Button>
        )
      }
    >
      <LoadedList
        query={webhooks}
        empty={
          <EmptyState icon={Webhook} title="No webhooks yet">
            Add one to resume an agent when its request is answered, or to hear when an alert fires.
          </EmptyState>
        }
      >
        {(rows) => <Table label="Webhooks" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />}
      </LoadedList>
      {adding && <AddWebhookDialog onClose={() => setAdding(false)} />}
    </Card>
  );
}

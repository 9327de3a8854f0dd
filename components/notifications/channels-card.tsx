"use client";

import { Bell, Hash, Mail } from "lucide-react";
import { useState } from "react";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { usePages } from "@/lib/client/use-operation";
import { type ChannelView, listNotificationChannels, NOTIFIED_EVENTS } from "@/lib/contracts/notifications";
import { ChannelActions } from "./channel-actions";
import { ChannelDialog } from "./channel-dialog";
import { EVENT_LABELS } from "./channel-draft";

const POLL_MS = 10_000;

function Destination({ channel }: { channel: ChannelView }) {
  const { name, lastError, waiting } = channel;
  return (
    <div className="flex flex-col gap-0.5 wrap-anywhere">
      <span className="font-medium">{name}</span>
      <span className="text-muted">{channel.type === "slack" ? channel.urlHint : channel.to.join(", ")}</span>
      {lastError && (
        <span className="text-xs text-bad">
          {lastError.message} · <RelativeTime time={lastError.at} />
          {waiting > 0 && ` · ${waiting} waiting to be sent`}
        </span>
      )}
    </div>
  );
}

function Status({ channel: { enabled, lastError } }: { channel: ChannelView }) {
  if (!enabled) return <StatusBadge status="off" />;
  return lastError ? <StatusBadge status="failing" tone="bad" /> : <StatusBadge status="on" tone="good" />;
}

const COLUMNS: Column<ChannelView>[] = [
  { header: "Channel", className: "md:w-2/5", cell: (channel) => <Destination channel={channel} /> },
  {
    header: "Notifies about",
    cell: ({ events }) => (
      <span className="text-muted">
        {events.length === NOTIFIED_EVENTS.length
          ? "Requests and all alerts"
          : events.map((event) => EVENT_LABELS[event]).join(", ")}
      </span>
    ),
  },
  {
    header: "Last sent",
    cell: ({ lastSentAt }) => (
      <span className="text-muted">{lastSentAt ? <RelativeTime time={lastSentAt} /> : "Never"}</span>
    ),
  },
  { header: "Status", phone: "end", cell: (channel) => <Status channel={channel} /> },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    phone: "inline",
    cell: (channel) => <ChannelActions channel={channel} />,
  },
];

export function ChannelsCard() {
  const channels = usePages(listNotificationChannels, {}, { pollMs: POLL_MS });
  const [adding, setAdding] = useState<ChannelView["type"]>();
  return (
    <Card
      title="Notifications"
      description="Tell people of requests to review and of alerts. A burst arrives as one digest."
      actions={
        <>
          <Button onClick={() => setAdding("slack")}>
            <Hash aria-hidden /> Add Slack
          </Button>
          <Button onClick={() => setAdding("email")}>
            <Mail aria-hidden /> Add email
          </Button>
        </>
      }
    >
      <LoadedList
        query={channels}
        empty={
          <EmptyState icon={Bell} title="Nobody is notified yet">
            Add Slack or email, so that a request does not expire unseen.
          </EmptyState>
        }
      >
        {(rows) => (
          <Table label="Notification channels" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />
        )}
      </LoadedList>
      {adding && <ChannelDialog type={adding} onClose={() => setAdding(undefined)} />}
    </Card>
  );
}

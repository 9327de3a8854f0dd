"use client";

import { CheckCheck } from "lucide-react";
import { Card } from "@/components/ui/card";
import { LoadedList } from "@/components/ui/loaded";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { dollars } from "@/lib/client/money";
import { POLL_MS } from "@/lib/client/shared-reads";
import { usePages } from "@/lib/client/use-operation";
import { plural } from "@/lib/client/wording";
import { listQueue } from "@/lib/contracts/queue";
import { QueueList } from "./queue-list";
import { useQueueRows } from "./use-queue-rows";

export function QueueScreen() {
  const queue = usePages(listQueue, {}, { forget: true, pollMs: POLL_MS });
  const { rows, clearGone } = useQueueRows(queue.data);
  const { count = 0, total = "0" } = queue.firstPage ?? {};
  return (
    <>
      <PageHeader
        title="Queue"
        description={
          <p role="status" className="truncate tabular-nums">
            {count > 0
              ? `${plural(count, "request")} waiting, ${dollars(total)} in all.`
              : "Payments that need a person's answer."}
          </p>
        }
      />
      <Card>
        <LoadedList
          query={{ ...queue, data: queue.data && rows }}
          empty={
            <EmptyState icon={CheckCheck} title="Nothing is waiting">
              When a payment needs review, it appears here at once.
            </EmptyState>
          }
        >
          {() => <QueueList rows={rows} onClearGone={clearGone} />}
        </LoadedList>
      </Card>
    </>
  );
}

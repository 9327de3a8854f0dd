"use client";

import { Activity, CheckCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { DecisionAmount } from "@/components/ledger/decision-cells";
import { UntrustedName } from "@/components/ui/agent-text";
import { StatusBadge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { decisionHref } from "@/lib/client/addresses";
import { LATEST_DECISIONS, QUEUE_HEAD } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { listDecisions, type DecisionView } from "@/lib/contracts/decisions";
import { listQueue } from "@/lib/contracts/queue";

const ACTIVITY_POLL_MS = 2_000;

export function PaymentLines({
  decisions,
  showsStatus,
}: {
  decisions: DecisionView[];
  showsStatus?: boolean;
}) {
  return (
    <ul className="divide-y">
      {decisions.map((decision) => (
        <li key={decision.id}>
          <Link
            href={decisionHref(decision.id)}
            prefetch={false}
            className="flex items-center gap-3 px-4 py-2 -outline-offset-2 hover:bg-sunken/60"
          >
            <span className="min-w-0 flex-1">
              <span className="block truncate font-medium">
                <UntrustedName text={decision.to} />
              </span>
              <span className="flex gap-1 text-xs text-muted">
                <bdi className="truncate">{decision.agent}</bdi> · <RelativeTime time={decision.createdAt} />
              </span>
            </span>
            {showsStatus && decision.status !== "approved" && <StatusBadge status={decision.status} />}
            <DecisionAmount decision={decision} />
          </Link>
        </li>
      ))}
    </ul>
  );
}

function CardLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <Link href={href} className="quiet-link font-medium text-accent">
      {children}
    </Link>
  );
}

export function WaitingCard() {
  const queue = useOperation(listQueue, QUEUE_HEAD);
  const count = queue.data?.count ?? 0;
  return (
    <Card
      title="Waiting for review"
      actions={count > 0 && <CardLink href="/queue">Review {count > 1 && `all ${count}`}</CardLink>}
    >
      <Loaded query={queue}>
        {({ data }) =>
          data.length > 0 ? (
            <PaymentLines decisions={data.map(({ decision }) => decision)} />
          ) : (
            <EmptyState compact icon={CheckCheck} title="Nothing is waiting" />
          )
        }
      </Loaded>
    </Card>
  );
}

export function useLatestDecisions() {
  return useOperation(listDecisions, LATEST_DECISIONS, { pollMs: ACTIVITY_POLL_MS });
}

export function ActivityCard() {
  const latest = useLatestDecisions();
  return (
    <Card title="Live activity" actions={<CardLink href="/ledger">See all</CardLink>}>
      <Loaded query={latest}>
        {({ data }) =>
          data.length > 0 ? (
            <PaymentLines showsStatus decisions={data} />
          ) : (
            <EmptyState compact icon={Activity} title="No payments yet" />
          )
        }
      </Loaded>
    </Card>
  );
}

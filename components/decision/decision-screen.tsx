"use client";

import { ReceiptCard } from "@/components/evidence/receipt-card";
import { ApprovalsBadge } from "@/components/review/review-buttons";
import { UntrustedName } from "@/components/ui/agent-text";
import { StatusBadge } from "@/components/ui/badge";
import { CopyButton } from "@/components/ui/copy-button";
import { Loaded } from "@/components/ui/loaded";
import { Money } from "@/components/ui/money";
import { PageHeader } from "@/components/ui/page-header";
import { X402PaymentCard } from "@/components/x402/payment-card";
import { useOperation } from "@/lib/client/use-operation";
import { getDecision, type DecisionView } from "@/lib/contracts/decisions";
import { DeliveriesCard } from "./deliveries-card";
import { DetailsCard } from "./details-card";
import { EntriesCard } from "./entries-card";
import { RefundButton } from "./refund-button";
import { RequestCard } from "./request-card";
import { RulesCard } from "./rules-card";
import { TimelineCard } from "./timeline-card";

function DecisionHeader({ decision }: { decision: DecisionView }) {
  const waiting = decision.status === "queued";
  return (
    <PageHeader
      back={waiting ? { href: "/queue", label: "Queue" } : { href: "/ledger", label: "Ledger" }}
      title={
        <>
          <Money amount={decision.settledAmount ?? decision.amount} />{" "}
          <span className="font-normal text-muted">to</span> <UntrustedName text={decision.to} />
        </>
      }
      badge={
        <>
          <StatusBadge status={decision.status} />
          {waiting && <ApprovalsBadge decision={decision} />}
        </>
      }
      description={
        <span className="flex items-center gap-1">
          <code className="truncate font-mono text-xs">{decision.id}</code>
          <CopyButton text={decision.id} label="Copy the id" />
        </span>
      }
      actions={<RefundButton decision={decision} />}
    />
  );
}

export function DecisionScreen({ id }: { id: string }) {
  const query = useOperation(getDecision, { params: { id } });
  return (
    <Loaded query={query}>
      {(decision) => (
        <>
          <DecisionHeader decision={decision} />
          <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_21rem]">
            <div className="flex min-w-0 flex-col gap-5">
              <RequestCard decision={decision} />
              <X402PaymentCard decision={decision} />
              <RulesCard decision={decision} />
              <TimelineCard decision={decision} />
              <EntriesCard id={id} />
              {decision.queuedFor.length > 0 && <DeliveriesCard id={id} />}
            </div>
            <div className="flex min-w-0 flex-col gap-5">
              <DetailsCard decision={decision} />
              <ReceiptCard id={id} />
            </div>
          </div>
        </>
      )}
    </Loaded>
  );
}

import Link from "next/link";
import { AgentLink } from "@/components/review/parties";
import { UntrustedName } from "@/components/ui/agent-text";
import { Card, CardBody } from "@/components/ui/card";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { Fact, Facts } from "@/components/ui/facts";
import { Money } from "@/components/ui/money";
import { ledgerHref, merchantHref } from "@/lib/client/addresses";
import { capitalize } from "@/lib/client/form-errors";
import { isZero } from "@/lib/client/money";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import type { DecisionView } from "@/lib/contracts/decisions";
import { modelCallOf } from "@/lib/contracts/gateway";
import type { JsonObject, Origin } from "@/lib/domain/decision";
import { merchantIn } from "@/lib/domain/names";
import { ModelCallFacts } from "./model-call-facts";

const ORIGIN_LABELS: Record<Origin, string> = {
  api: "The API",
  gateway: "The model gateway",
  x402: "x402",
  merchant: "A merchant",
  prepayment: "A prepayment to a merchant",
  draw: "A prepaid balance",
};

function Notes({ label, notes }: { label: string; notes: JsonObject | null }) {
  if (!notes || Object.keys(notes).length === 0) return null;
  return (
    <div className="flex flex-col gap-1.5">
      <p className="text-muted">{label}</p>
      <CodeSnippet label={label} code={revealHidden(JSON.stringify(notes, null, 2))} />
    </div>
  );
}

export function DetailsCard({ decision }: { decision: DecisionView }) {
  const { agent, to, runId, state, refundedAmount } = decision;
  const merchant = merchantIn(to);
  const modelCall = modelCallOf(decision);
  const amounts = {
    Asked: decision.amount,
    Settled: decision.settledAmount,
    Refunded: isZero(refundedAmount) ? null : refundedAmount,
    "Room left then": decision.remaining,
    "Balance then": decision.balance,
  };
  return (
    <Card title="Details">
      <CardBody>
        <Facts>
          <Fact label="Agent">
            <AgentLink handle={agent} className="link" />
          </Fact>
          <Fact label="Counterparty">
            <Link
              href={merchant && decision.state !== "none" ? merchantHref(merchant) : ledgerHref({ to })}
              prefetch={false}
              className="link"
            >
              <UntrustedName text={to} />
            </Link>
          </Fact>
          {runId && (
            <Fact label="Run">
              <Link href={ledgerHref({ agent, runId })} prefetch={false} className="link">
                <UntrustedName text={runId} />
              </Link>
            </Fact>
          )}
          <Fact label="Came through">{ORIGIN_LABELS[decision.origin]}</Fact>
        </Facts>
        <Facts className="border-t pt-4">
          <Fact label="Money">{state === "none" ? "Never held" : capitalize(state)}</Fact>
          {Object.entries(amounts).map(
            ([label, amount]) =>
              amount !== null && (
                <Fact key={label} label={label}>
                  <Money amount={amount} />
                </Fact>
              ),
          )}
        </Facts>
        {modelCall && <ModelCallFacts call={modelCall} />}
        {!modelCall && decision.origin !== "x402" && (
          <Notes label="Recorded by Outlay" notes={decision.context} />
        )}
        <Notes label="The agent's metadata" notes={decision.metadata} />
      </CardBody>
    </Card>
  );
}

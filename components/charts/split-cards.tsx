"use client";

import { ChartBar } from "lucide-react";
import Link from "next/link";
import { UntrustedName } from "@/components/ui/agent-text";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { Meter } from "@/components/ui/meter";
import { Money } from "@/components/ui/money";
import { EmptyState } from "@/components/ui/states";
import { ledgerHref } from "@/lib/client/addresses";
import { dollars, isZero, shareOf } from "@/lib/client/money";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { plural } from "@/lib/client/wording";
import { listSpendByCounterparty, listSpendByRun } from "@/lib/contracts/insights";
import { formatAmount, toNanos } from "@/lib/domain/money";
import type { RangeInput } from "./spend-range";

const SHOWN = 6;
const READ = { keepPrevious: true, pollMs: POLL_MS };

interface Share {
  name: string;
  href?: string;
  spent: string;
  held: string;
  count: number;
}

/** Largest first, each drawn against the largest. */
function Shares({ shares }: { shares: Share[] }) {
  const [first] = shares;
  if (!first) return <EmptyState compact icon={ChartBar} title="Nothing in this range" />;
  const largest = formatAmount(toNanos(first.spent) + toNanos(first.held));
  return (
    <ol className="flex flex-col gap-3 p-4">
      {shares.map(({ name, href, spent, held, count }) => (
        <li key={href ?? name} className="flex flex-col gap-1">
          <div className="flex items-baseline gap-2">
            {href ? (
              <Link href={href} prefetch={false} className="quiet-link truncate">
                <UntrustedName text={name} />
              </Link>
            ) : (
              <span className="text-muted">{name}</span>
            )}
            <span className="mr-auto truncate text-xs text-muted tabular-nums">
              {isZero(held) ? (
                plural(count, "payment")
              ) : (
                <>
                  <Money amount={held} /> held
                </>
              )}
            </span>
            <Money amount={spent} className="font-medium" />
          </div>
          <Meter
            plain
            label={revealHidden(name)}
            spent={shareOf(spent, largest)}
            held={shareOf(held, largest)}
            valueText={`${dollars(spent)} spent and ${dollars(held)} held`}
          />
        </li>
      ))}
    </ol>
  );
}

interface SplitProps {
  range: RangeInput;
  /** Narrows each link to the ledger, which does not roll up sub-agents. */
  ledgerAgent?: string;
}

export function CounterpartiesCard({ range, ledgerAgent }: SplitProps) {
  const query = useOperation(listSpendByCounterparty, { query: { ...range, limit: SHOWN } }, READ);
  return (
    <Card title="Top counterparties">
      <Loaded query={query}>
        {({ data }) => (
          <Shares
            shares={data.map(({ to, ...spend }) => ({
              ...spend,
              name: to,
              href: ledgerHref({ to, agent: ledgerAgent }),
            }))}
          />
        )}
      </Loaded>
    </Card>
  );
}

export function RunsCard({ range, ledgerAgent }: SplitProps) {
  const query = useOperation(listSpendByRun, { query: { ...range, limit: SHOWN } }, READ);
  const toShare = ({ runId, ...spend }: Omit<Share, "name"> & { runId: string | null }): Share =>
    runId === null
      ? { ...spend, name: "No run named" }
      : { ...spend, name: runId, href: ledgerHref({ runId, agent: ledgerAgent }) };
  return (
    <Card title="Top runs">
      <Loaded query={query}>{({ data }) => <Shares shares={data.map(toShare)} />}</Loaded>
    </Card>
  );
}

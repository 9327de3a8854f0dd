"use client";

import Link from "next/link";
import { Stat, Stats } from "@/components/ui/facts";
import { Money } from "@/components/ui/money";
import { Skeleton } from "@/components/ui/states";
import { dollars, isZero } from "@/lib/client/money";
import { POLL_MS, QUEUE_HEAD } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { usePreferences } from "@/lib/client/use-preferences";
import { plural } from "@/lib/client/wording";
import type { AgentView } from "@/lib/contracts/agents";
import { getSpendSummary } from "@/lib/contracts/insights";
import { listQueue } from "@/lib/contracts/queue";

const missing = (error: Error | null) =>
  error ? (
    <span className="text-base font-normal text-muted">Not available</span>
  ) : (
    <Skeleton className="my-1 h-6 w-24" />
  );

export function HeadlineFigures({ agents }: { agents: AgentView[] }) {
  const { timeZone } = usePreferences();
  const summary = useOperation(getSpendSummary, { query: { timeZone } }, { pollMs: POLL_MS });
  const queue = useOperation(listQueue, QUEUE_HEAD);
  const countOf = (wanted: AgentView["status"]) =>
    agents.filter(({ status, team }) => status === wanted && !team).length;

  function spendIn(period: "today" | "month", label: string) {
    const spend = summary.data?.[period];
    return (
      <Stat
        label={label}
        note={
          spend && (
            <>
              {plural(spend.count, "payment")}
              {!isZero(spend.held) && (
                <>
                  , <Money amount={spend.held} /> held
                </>
              )}
            </>
          )
        }
      >
        {spend ? <Money amount={spend.spent} /> : missing(summary.error)}
      </Stat>
    );
  }

  return (
    <Stats>
      <Stat
        label="Waiting for review"
        note={
          queue.data && (queue.data.count > 0 ? `${dollars(queue.data.total)} in all` : "The queue is clear")
        }
      >
        {queue.data ? (
          <Link
            href="/queue"
            aria-label={`${queue.data.count} waiting for review`}
            className="after:absolute after:inset-0 hover:text-accent"
          >
            {queue.data.count}
          </Link>
        ) : (
          missing(queue.error)
        )}
      </Stat>
      {spendIn("today", "Spent today")}
      {spendIn("month", "Spent this month")}
      <Stat
        label="Active agents"
        note={countOf("paused") > 0 ? `${countOf("paused")} paused` : "None paused"}
      >
        {countOf("active")}
      </Stat>
    </Stats>
  );
}

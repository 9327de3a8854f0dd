import Link from "next/link";
import type { ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { Money } from "@/components/ui/money";
import { RelativeTime } from "@/components/ui/time";
import { ledgerHref } from "@/lib/client/addresses";
import { useNowMs } from "@/lib/client/use-preferences";
import { describeCause } from "@/lib/client/wording";
import type { QueueItem } from "@/lib/contracts/queue";
import { HOUR_MS } from "@/lib/domain/durations";

// Values that change while the row is on screen keep to one line, so its height never does.
function QueueFact({ label, wraps, children }: { label: string; wraps?: boolean; children: ReactNode }) {
  return (
    <div className="min-w-0">
      <dt className="text-xs text-muted">{label}</dt>
      <dd className={cn("min-h-6 leading-6", wraps ? "py-0.5 leading-5 wrap-anywhere" : "truncate")}>
        {children}
      </dd>
    </div>
  );
}

function PastPayments({ decision, pastPayments: { count, spent } }: QueueItem) {
  if (count === 0) return <span className="font-medium text-warn">First payment</span>;
  return (
    <Link
      href={ledgerHref({ agent: decision.agent, to: decision.to })}
      prefetch={false}
      className="quiet-link tabular-nums"
    >
      {count.toLocaleString("en-US")} totalling <Money amount={spent} />
    </Link>
  );
}

export function QueueFacts({ item, decided }: { item: QueueItem; decided: boolean }) {
  const { decision, roomLeft } = item;
  const nowMs = useNowMs();
  const expiresAt = decided ? null : decision.expiresAt;
  return (
    <dl className="grid grid-cols-2 gap-x-4 gap-y-2 xl:grid-cols-[1.4fr_1fr_1.4fr_0.8fr]">
      <QueueFact label="Queued by" wraps>
        {decision.queuedFor.map((cause, index) => (
          <div key={index}>{describeCause(cause, decision.agent)}</div>
        ))}
      </QueueFact>
      <QueueFact label="Room left after this">
        {roomLeft === null ? "No limit" : <Money amount={roomLeft} />}
      </QueueFact>
      <QueueFact label="Past payments">
        <PastPayments {...item} />
      </QueueFact>
      <QueueFact label="Expires">
        {expiresAt ? (
          <RelativeTime
            time={expiresAt}
            className={cn(Date.parse(expiresAt) - nowMs < HOUR_MS && "font-medium text-warn")}
          />
        ) : (
          "–"
        )}
      </QueueFact>
    </dl>
  );
}

"use client";

import Link from "next/link";
import { StatusBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { CodeSnippet } from "@/components/ui/code-snippet";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { Fact, Facts } from "@/components/ui/facts";
import { Loaded } from "@/components/ui/loaded";
import { Notice } from "@/components/ui/notice";
import { DateTime, RelativeTime } from "@/components/ui/time";
import { useAction } from "@/lib/client/use-action";
import { useOperation } from "@/lib/client/use-operation";
import { type AttemptView, type DeliveryView, getDelivery, resendDelivery } from "@/lib/contracts/webhooks";
import { describeAttempt } from "./describe-attempt";

const POLL_MS = 1500;

export function DeliveryDialog({ id, onClose }: { id: string; onClose: () => void }) {
  const params = { id };
  const delivery = useOperation(getDelivery, { params }, { pollMs: POLL_MS });
  const resend = useAction(resendDelivery);
  return (
    <Dialog open wide onOpenChange={onClose} title={delivery.data?.type ?? "Delivery"}>
      <Loaded query={delivery}>{(loaded) => <DeliveryDetails delivery={loaded} />}</Loaded>
      {resend.formError && <Notice tone="bad">{resend.formError}</Notice>}
      <DialogFooter cancel={null}>
        <Button
          variant="primary"
          busy={resend.busy}
          disabled={!delivery.data}
          onClick={() => resend.run({ params, body: {} })}
        >
          Resend
        </Button>
      </DialogFooter>
    </Dialog>
  );
}

function DeliveryDetails({ delivery }: { delivery: DeliveryView }) {
  const { status, host, eventId, type, subject, nextAttemptAt, attempts, body } = delivery;
  return (
    <>
      <Facts>
        <Fact label="Status">
          <StatusBadge status={status} />
        </Fact>
        {nextAttemptAt && (
          <Fact label="Next attempt">
            <RelativeTime time={nextAttemptAt} />
          </Fact>
        )}
        <Fact label="To">{host}</Fact>
        <Fact label="Event id">
          <span className="font-mono text-xs">{eventId}</span>
        </Fact>
        {type.startsWith("decision.") && (
          <Fact label="Decision">
            <Link href={`/decisions/${subject}`} className="link font-mono text-xs">
              {subject}
            </Link>
          </Fact>
        )}
      </Facts>
      {attempts.length > 0 && (
        <section className="flex flex-col gap-1.5">
          <h3 className="font-medium">Attempts</h3>
          <ol aria-label="Attempts" className="divide-y rounded-md border">
            {attempts.map((attempt) => (
              <Attempt key={attempt.id} attempt={attempt} />
            ))}
          </ol>
        </section>
      )}
      <section className="flex flex-col gap-1.5">
        <h3 className="font-medium">Body</h3>
        <CodeSnippet label="Body" code={JSON.stringify(JSON.parse(body), null, 2)} />
      </section>
    </>
  );
}

function Attempt({ attempt }: { attempt: AttemptView }) {
  return (
    <li className="flex flex-col gap-1 px-3 py-2 wrap-anywhere">
      <div className="flex flex-wrap justify-between gap-x-4">
        <span>{describeAttempt(attempt)}</span>
        <span className="text-muted tabular-nums">
          {attempt.durationMs} ms · <DateTime time={attempt.startedAt} />
        </span>
      </div>
      {attempt.responseBody && <samp className="font-mono text-xs text-muted">{attempt.responseBody}</samp>}
    </li>
  );
}

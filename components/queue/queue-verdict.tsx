"use client";

import { useQuery } from "@tanstack/react-query";
import { CircleCheck, CircleX } from "lucide-react";
import { cn } from "@/components/ui/cn";
import { Skeleton } from "@/components/ui/states";
import { call } from "@/lib/client/call";
import { useViewer } from "@/lib/client/viewer";
import { describeOutcome } from "@/lib/client/wording";
import { getDecision, type DecisionView } from "@/lib/contracts/decisions";

/** What became of a request that has left the queue. Without `known`, it asks the server, once. */
export function QueueVerdict({ id, known }: { id: string; known: DecisionView | undefined }) {
  const viewer = useViewer();
  const { data, error } = useQuery({
    queryKey: ["verdict", id],
    queryFn: () => call(getDecision, { params: { id } }),
    enabled: (query) => !known && (query.state.data?.status ?? "queued") === "queued",
  });
  const decision = known ?? data;
  if (!decision)
    return error ? <p className="text-muted">No longer waiting</p> : <Skeleton className="w-40" />;
  if (decision.status === "queued") return <p className="text-muted">Further down the queue</p>;

  const approved = decision.status === "approved";
  const Icon = approved ? CircleCheck : CircleX;
  const outcome = describeOutcome(decision, viewer.id);
  return (
    <p
      title={outcome}
      className={cn(
        "flex min-w-0 items-center gap-1.5 leading-4 font-medium",
        approved ? "text-good" : "text-bad",
      )}
    >
      <Icon aria-hidden className="size-4 shrink-0" />
      <span className="line-clamp-2 wrap-anywhere">{outcome}</span>
    </p>
  );
}

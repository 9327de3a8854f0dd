"use client";

import { X } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import type { ReviewAction, ReviewResult } from "@/components/review/use-review";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/dialog";
import { Field, Textarea } from "@/components/ui/field";
import { plural } from "@/lib/client/wording";
import type { DecisionView } from "@/lib/contracts/decisions";
import { formatDollars, toNanos } from "@/lib/domain/money";

export type BulkAction = "approve" | "reject";

interface BulkReviewProps {
  decisions: DecisionView[];
  confirming: BulkAction | null;
  onConfirming: (action: BulkAction | null) => void;
  review: (id: string, action: ReviewAction, note: string) => Promise<ReviewResult>;
  /** Called with the ids that stay selected. */
  onSelect: (ids: string[]) => void;
}

/** The bar that floats over the queue while requests are selected, and its confirmation. */
export function BulkReview({ decisions, confirming, onConfirming, review, onSelect }: BulkReviewProps) {
  const [note, setNote] = useState("");
  const [running, setRunning] = useState<DecisionView[] | null>(null);
  const batch = running ?? decisions;
  const total = formatDollars(batch.reduce((sum, { amount }) => sum + toNanos(amount), 0n));
  const requests = plural(batch.length, "request");
  const verb = confirming === "reject" ? "Reject" : "Approve";

  async function reviewAll(action: BulkAction) {
    setRunning(decisions);
    const ids: Record<ReviewResult, string[]> = { done: [], beaten: [], failed: [] };
    // One at a time, oldest first: each is checked against the room that the last one left.
    for (const { id } of decisions) ids[await review(id, action, note)].push(id);

    const summary = `${action === "approve" ? "Approved" : "Rejected"} ${ids.done.length} of ${requests}`;
    if (ids.failed.length > 0)
      toast.error(summary, { description: "Those still selected say why they were not." });
    else toast.success(summary);
    if (ids.failed.length === 0) setNote("");
    setRunning(null);
    onConfirming(null);
    onSelect(ids.failed);
  }

  return (
    <>
      {batch.length > 0 && (
        <div
          role="group"
          aria-label="Selected requests"
          className="overlay fixed inset-x-3 bottom-17 z-20 mx-auto flex max-w-md items-center gap-2 rounded-xl p-2 lg:bottom-6 lg:left-56"
        >
          <Button variant="ghost" size="icon" aria-label="Clear selection" onClick={() => onSelect([])}>
            <X aria-hidden />
          </Button>
          <p className="flex min-w-0 flex-1 flex-wrap gap-x-2 tabular-nums">
            <span className="font-medium">{batch.length} selected</span>
            <span className="text-muted">{total}</span>
          </p>
          <Button onClick={() => onConfirming("reject")}>Reject</Button>
          <Button variant="primary" onClick={() => onConfirming("approve")}>
            Approve
          </Button>
        </div>
      )}
      <ConfirmDialog
        open={confirming !== null && batch.length > 0}
        onOpenChange={() => running ?? onConfirming(null)}
        title={`${verb} ${requests}?`}
        description={
          confirming === "reject"
            ? `${total} that is held will be released.`
            : `${total} in all. Each is checked against its agent's limits again first.`
        }
        confirmLabel={`${verb} ${requests}`}
        danger={confirming === "reject"}
        busy={running !== null}
        onConfirm={() => confirming && void reviewAll(confirming)}
      >
        <Field label="Note" optional hint="It goes on each of them, and their agents can read it.">
          <Textarea rows={2} value={note} onChange={(event) => setNote(event.target.value)} />
        </Field>
      </ConfirmDialog>
    </>
  );
}

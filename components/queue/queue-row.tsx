"use client";

import { MessageSquareText } from "lucide-react";
import Link from "next/link";
import { Parties } from "@/components/review/parties";
import { ApprovalsBadge, ReviewButtons } from "@/components/review/review-buttons";
import type { ReviewAction, ReviewAttempt } from "@/components/review/use-review";
import { AgentText } from "@/components/ui/agent-text";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { Input } from "@/components/ui/field";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { RelativeTime } from "@/components/ui/time";
import { Checkbox } from "@/components/ui/toggle";
import { UnconfirmedAddress } from "@/components/x402/unconfirmed-address";
import { decisionHref } from "@/lib/client/addresses";
import { dollars } from "@/lib/client/money";
import { revealHidden } from "@/lib/domain/reveal-hidden";
import { useHasRole, useViewer } from "@/lib/client/viewer";
import { WARNING_TEXTS } from "@/lib/client/wording";
import { QueueFacts } from "./queue-facts";
import { QueueVerdict } from "./queue-verdict";
import type { QueueEntry } from "./use-queue-rows";

export const rowIdOf = (decisionId: string) => `request-${decisionId}`;
export const noteIdOf = (decisionId: string) => `note-${decisionId}`;

interface QueueRowProps {
  entry: QueueEntry;
  attempt: ReviewAttempt;
  decided: boolean;
  current: boolean;
  selected: boolean;
  /** Undefined until the reviewer asks to write one. */
  note: string | undefined;
  onFocus: () => void;
  onToggle: () => void;
  onNote: (note: string) => void;
  onWriteNote: () => void;
  onReview: (action: ReviewAction) => void;
}

export function QueueRow({ entry, attempt, decided, current, selected, note, ...on }: QueueRowProps) {
  const { decision } = entry;
  const viewer = useViewer();
  const canReview = useHasRole("reviewer");
  const name = `${dollars(decision.amount)} from ${decision.agent} to ${revealHidden(decision.to)}`;
  const approvers = decision.reviews.map(({ by }) => (by.id === viewer.id ? "you" : by.name));

  return (
    <li
      id={rowIdOf(decision.id)}
      tabIndex={-1}
      aria-label={name}
      aria-current={current || undefined}
      onFocus={on.onFocus}
      className={cn(
        "grid grid-cols-[auto_minmax(0,1fr)_auto] gap-y-2 p-4 outline-none md:grid-cols-[auto_minmax(0,1fr)_17rem] md:gap-y-1",
        current && "shadow-[inset_3px_0_var(--accent)]",
        selected && "bg-accent-soft/60",
        decided && "bg-sunken/70 text-muted",
      )}
    >
      <div className="flex h-6 items-center">
        {canReview && (
          <Checkbox
            aria-label={`Select ${name}`}
            className="mr-3"
            checked={selected}
            disabled={decided}
            onCheckedChange={on.onToggle}
          />
        )}
      </div>
      <Parties agent={decision.agent} to={decision.to} className="text-base leading-6" />
      <Money
        amount={decision.amount}
        className="pl-3 text-right text-lg font-semibold tracking-tight md:text-xl/6"
      />

      <div className="col-span-3 flex min-w-0 flex-col gap-3 md:col-span-1 md:col-start-2 md:pr-6">
        <AgentText text={decision.purpose} className="max-w-3xl" />
        <UnconfirmedAddress decision={decision} />
        {decision.warnings.map((warning) => (
          <p key={warning} className="text-xs text-warn">
            {WARNING_TEXTS[warning]}
          </p>
        ))}
        <QueueFacts item={entry} decided={decided} />
        {note !== undefined && (
          <Input
            id={noteIdOf(decision.id)}
            aria-label="Note"
            placeholder="Add a note. The agent can read it."
            autoFocus
            autoComplete="off"
            disabled={decided}
            value={note}
            onChange={(event) => on.onNote(event.target.value)}
            onKeyDown={({ key, nativeEvent }) => {
              // Back to the row, where `a` and `r` work again.
              if ((key === "Enter" || key === "Escape") && !nativeEvent.isComposing)
                document.getElementById(rowIdOf(decision.id))?.focus();
            }}
          />
        )}
        {attempt.error && <Notice tone="bad">{attempt.error}</Notice>}
      </div>

      <div className="col-span-3 flex min-w-0 flex-col justify-between gap-2 md:col-span-1">
        <div className="flex h-6 items-center gap-2 text-xs text-muted md:justify-end">
          {!decided && <ApprovalsBadge decision={decision} />}
          <Link href={decisionHref(decision.id)} prefetch={false} className="quiet-link truncate leading-6">
            {approvers.length > 0 && !decided ? (
              `by ${approvers.join(", ")}`
            ) : (
              <>
                Asked <RelativeTime time={decision.createdAt} />
              </>
            )}
          </Link>
        </div>
        <div aria-live="polite" className="flex h-10 items-center gap-2 md:h-8 md:justify-end">
          {decided ? (
            <QueueVerdict
              id={decision.id}
              known={attempt.answer?.status === "queued" ? undefined : attempt.answer}
            />
          ) : canReview ? (
            <>
              <Button
                variant="ghost"
                size="icon"
                aria-label="Add a note"
                title="Add a note (n)"
                onClick={on.onWriteNote}
              >
                <MessageSquareText aria-hidden />
              </Button>
              <ReviewButtons decision={decision} pending={attempt.pending} onReview={on.onReview} />
            </>
          ) : (
            <p className="text-muted">Waiting for a reviewer</p>
          )}
        </div>
      </div>
    </li>
  );
}

"use client";

import { AgentText } from "@/components/ui/agent-text";
import { Card } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { DateTime } from "@/components/ui/time";
import { dollars, isZero } from "@/lib/client/money";
import { REASON_LABELS } from "@/lib/client/wording";
import type { DecisionView } from "@/lib/contracts/decisions";

const DOTS = {
  plain: "bg-control",
  good: "bg-good",
  warn: "bg-warn-fill",
  bad: "bg-bad",
  ahead: "border border-control bg-surface",
};

interface Step {
  dot: keyof typeof DOTS;
  text: string;
  at?: string;
  note?: string | null;
}

function answerOf({ status, reasons, queuedFor, reviews, createdAt, updatedAt }: DecisionView): Step[] {
  const why = reasons.map((reason) => REASON_LABELS[reason].toLowerCase()).join(", ");
  if (queuedFor.length === 0) {
    return [
      status === "approved"
        ? { dot: "good", text: "Approved within its mandate", at: createdAt }
        : { dot: "bad", text: `Rejected: ${why}`, at: createdAt },
    ];
  }
  const steps: Step[] = [{ dot: "warn", text: "Queued for review", at: createdAt }];
  for (const { verdict, by, note, at } of reviews) {
    steps.push(
      verdict === "approved"
        ? { dot: "good", text: `Approved by ${by.name}`, note, at }
        : { dot: "bad", text: `Rejected by ${by.name}`, note, at },
    );
  }
  if (status === "rejected" && !reasons.includes("rejected_by_reviewer"))
    steps.push({ dot: "bad", text: `Rejected: ${why}`, at: updatedAt });
  return steps;
}

function timeOutOf({ origin, context }: DecisionView): string {
  if (origin !== "x402") return "Settles at its estimate if nobody reports";
  return context?.nonce
    ? "Settles at its estimate if the chain has not answered"
    : "Released if it is not used";
}

function stepsOf(decision: DecisionView): Step[] {
  const {
    agent,
    amount,
    status,
    state,
    settledAmount,
    refundedAmount,
    claimedAt,
    expiresAt,
    createdAt,
    updatedAt,
  } = decision;
  const steps: Step[] = [
    {
      dot: "plain",
      text:
        decision.origin === "draw"
          ? `The merchant asked for ${dollars(amount)} of what ${agent} had prepaid`
          : `${agent} asked to ${decision.hold ? "hold" : "pay"} ${dollars(amount)}`,
      at: createdAt,
    },
    ...answerOf(decision),
  ];
  if (claimedAt) steps.push({ dot: "plain", text: "The agent claimed the approval", at: claimedAt });
  if (settledAmount !== null) steps.push({ dot: "plain", text: `Settled at ${dollars(settledAmount)}` });
  if (state === "released") steps.push({ dot: "plain", text: "The hold was released", at: updatedAt });
  if (!isZero(refundedAmount)) steps.push({ dot: "plain", text: `${dollars(refundedAmount)} refunded` });
  if (state === "held" && expiresAt) {
    steps.push({
      dot: "ahead",
      text: status === "queued" ? "Expires if nobody answers" : timeOutOf(decision),
      at: expiresAt,
    });
  }
  return steps;
}

export function TimelineCard({ decision }: { decision: DecisionView }) {
  return (
    <Card title="What happened">
      <ol className="p-4">
        {stepsOf(decision).map(({ dot, text, at, note }, index) => (
          <li
            key={index}
            className="relative flex gap-3.5 pb-3.5 pl-1 before:absolute before:top-2.5 before:left-[7.5px] before:h-full before:w-px before:bg-line-strong last:pb-0 last:before:hidden"
          >
            <span
              aria-hidden
              className={cn("relative mt-1.5 size-2 shrink-0 rounded-full ring-3 ring-surface", DOTS[dot])}
            />
            <div className="min-w-0 flex-1">
              <p
                className={cn(
                  "flex flex-wrap justify-between gap-x-4 wrap-anywhere",
                  dot === "ahead" && "text-muted",
                )}
              >
                {text} {at && <DateTime time={at} className="text-xs/5 text-muted" />}
              </p>
              {note && <AgentText text={note} className="text-muted" />}
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}

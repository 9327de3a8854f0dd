"use client";

import { useState } from "react";
import { ReviewButtons } from "@/components/review/review-buttons";
import { useReview, type ReviewAction } from "@/components/review/use-review";
import { AgentText } from "@/components/ui/agent-text";
import { Card, CardBody, CardFooter } from "@/components/ui/card";
import { Input } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { useHasRole } from "@/lib/client/viewer";
import { WARNING_TEXTS } from "@/lib/client/wording";
import type { DecisionView } from "@/lib/contracts/decisions";

function ReviewFooter({ decision }: { decision: DecisionView }) {
  const [note, setNote] = useState("");
  const { attempts, review } = useReview();
  const { pending, error } = attempts[decision.id] ?? {};
  return (
    <CardFooter>
      {error && (
        <Notice tone="bad" className="w-full">
          {error}
        </Notice>
      )}
      <Input
        aria-label="Note"
        placeholder="Add a note. The agent can read it."
        autoComplete="off"
        className="flex-1 basis-56"
        value={note}
        onChange={(event) => setNote(event.target.value)}
      />
      <div className="flex w-full gap-2 sm:w-56">
        <ReviewButtons
          decision={decision}
          pending={pending}
          onReview={(action: ReviewAction) => void review(decision.id, action, note)}
        />
      </div>
    </CardFooter>
  );
}

/** The purpose and, while the decision waits, a reviewer's buttons. */
export function RequestCard({ decision }: { decision: DecisionView }) {
  const mayReview = useHasRole("reviewer") && decision.status === "queued";
  return (
    <Card>
      <CardBody className="gap-1.5">
        <h2 className="text-xs text-muted">
          Purpose, in the {["prepayment", "draw"].includes(decision.origin) ? "merchant" : "agent"}&apos;s own
          words
        </h2>
        <AgentText text={decision.purpose} className="text-base" />
        {decision.warnings.map((warning) => (
          <Notice key={warning} tone="warn" className="mt-1.5">
            {WARNING_TEXTS[warning]}
          </Notice>
        ))}
      </CardBody>
      {mayReview && <ReviewFooter decision={decision} />}
    </Card>
  );
}

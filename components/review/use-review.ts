import { useQueryClient } from "@tanstack/react-query";
import { useRef, useState } from "react";
import { toast } from "sonner";
import { ApiError, call } from "@/lib/client/call";
import { useViewer } from "@/lib/client/viewer";
import { describeOutcome } from "@/lib/client/wording";
import { approveDecision, getDecision, rejectDecision, type DecisionView } from "@/lib/contracts/decisions";

export type ReviewAction = "approve" | "approveAndAllow" | "reject";

/** How this browser's latest review of one decision is going. */
export interface ReviewAttempt {
  pending?: ReviewAction;
  answer?: DecisionView;
  error?: string;
}

export type ReviewResult = "done" | "beaten" | "failed";

function send(id: string, action: ReviewAction, note: string): Promise<DecisionView> {
  const params = { id };
  if (action === "reject") return call(rejectDecision, { params, body: { note } });
  return call(approveDecision, { params, body: { note, addCounterparty: action === "approveAndAllow" } });
}

export function hasApproved(decision: DecisionView, userId: string): boolean {
  return decision.reviews.some(({ by, verdict }) => verdict === "approved" && by.id === userId);
}

/** Sends verdicts, any number at once, and remembers what the server said to each. */
export function useReview() {
  const queryClient = useQueryClient();
  const viewer = useViewer();
  const inFlight = useRef(new Set<string>());
  const [attempts, setAttempts] = useState<Record<string, ReviewAttempt>>({});
  const record = (id: string, attempt: ReviewAttempt) => setAttempts((all) => ({ ...all, [id]: attempt }));

  async function attempt(
    id: string,
    action: ReviewAction,
    note: string,
  ): Promise<[ReviewResult, ReviewAttempt]> {
    try {
      return ["done", { answer: await send(id, action, note) }];
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      const current =
        error.code === "already_decided"
          ? await call(getDecision, { params: { id } }).catch(() => null)
          : null;
      if (!current || current.status === "queued") return ["failed", { error: error.message }];
      toast.info(`Already decided. ${describeOutcome(current, viewer.id)}.`, { id: "already-decided" });
      return ["beaten", { answer: current }];
    }
  }

  async function review(id: string, action: ReviewAction, note: string): Promise<ReviewResult> {
    if (inFlight.current.has(id)) return "failed";
    inFlight.current.add(id);
    record(id, { pending: action });
    const [result, outcome] = await attempt(id, action, note);
    inFlight.current.delete(id);
    record(id, outcome);
    void queryClient.invalidateQueries();
    return result;
  }

  return { attempts, review };
}

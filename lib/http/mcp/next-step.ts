import { awaitsReport, type Decision, isApprovalVoid } from "@/lib/domain/decision";
import { isDirectoryFee } from "@/lib/domain/directory";
import { toDecisionView } from "@/lib/records/decision-view";

/** A decision as the API gives it, after a sentence that tells a model what to do now. */
export function toDecisionResult(decision: Decision) {
  return { nextStep: nextStep(decision), ...toDecisionView(decision) };
}

export function nextStep(decision: Decision): string {
  const { id, status, state, details } = decision;
  const why = details.map(({ message }) => message).join(" ");
  if (status === "rejected") return `Rejected, and nothing was paid. Do not do the work. ${why}`;
  if (status === "queued")
    return `Queued for a person's review. Do not do the work yet, and do not ask again. ${why} Call outlay_decision with id "${id}" and wait 30 until it is answered.`;
  if (isApprovalVoid(decision)) return `This approval was ${state}, so it covers no work.`;
  return `Approved. ${afterApproval(decision)}`;
}

function afterApproval(decision: Decision): string {
  const { origin, state, context, queuedFor, claimedAt } = decision;
  if (isDirectoryFee(decision) && state === "held")
    return `Call directory_${String(context?.directory)} again with the same arguments to finish. It is paid once.`;
  if (origin !== "api") return state === "held" ? "Repeat the call that asked for it." : "It is paid.";

  const isHeld = awaitsReport(decision);
  const report =
    "Afterwards report the real cost with outlay_settle, or call outlay_release if there was none.";
  if (queuedFor.length > 0 && !claimedAt && (isHeld || !decision.hold))
    return `Call outlay_claim first, and do the work only if that succeeds.${isHeld ? ` ${report}` : ""}`;
  if (isHeld) return `The amount is held, and covers doing the work once. ${report}`;
  return decision.hold ? "It is settled, and nothing more is needed." : "It covers doing the work once.";
}

import { AgentTextLine, UntrustedName } from "@/components/ui/agent-text";
import { StatusBadge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { Money } from "@/components/ui/money";
import { describeTokens } from "@/lib/client/model-call";
import { dollars, isZero } from "@/lib/client/money";
import { REASON_LABELS } from "@/lib/client/wording";
import type { DecisionView } from "@/lib/contracts/decisions";
import { modelCallOf } from "@/lib/contracts/gateway";

/** What the status alone does not say: why it was refused, or where the money is if not simply spent. */
function remarkOn({ status, state, reasons, refundedAmount, warnings, origin }: DecisionView): string {
  if (status === "rejected") return reasons.map((reason) => REASON_LABELS[reason]).join(", ");
  if (status === "queued") return "";
  if (state !== "settled")
    return { held: "Held", released: "Released", refunded: "Refunded", none: "" }[state];
  if (!isZero(refundedAmount)) return `${dollars(refundedAmount)} refunded`;
  if (origin === "draw") return "From prepaid";
  if (warnings.includes("cost_exceeded_hold")) return "Cost more than its hold";
  return warnings.includes("settled_at_estimate") ? "Settled at its estimate" : "";
}

export function DecisionStatus({ decision }: { decision: DecisionView }) {
  const remark = remarkOn(decision);
  return (
    <span className="flex items-center gap-2">
      <StatusBadge status={decision.status} />
      <span title={remark} className="truncate text-xs text-muted empty:hidden">
        {remark}
      </span>
    </span>
  );
}

export function DecisionPurpose({ decision }: { decision: DecisionView }) {
  const modelCall = modelCallOf(decision);
  return (
    <>
      <AgentTextLine text={decision.purpose} className="text-muted" />
      {modelCall && (
        <span className="block truncate text-xs text-muted tabular-nums">
          <UntrustedName text={modelCall.model} /> · {describeTokens(modelCall)}
        </span>
      )}
    </>
  );
}

/** The real cost once it is known, else what was asked. Money that did not leave is greyed. */
export function DecisionAmount({ decision }: { decision: DecisionView }) {
  const counts = decision.origin !== "draw" && (decision.state === "settled" || decision.state === "held");
  return (
    <Money
      amount={decision.settledAmount ?? decision.amount}
      className={cn(counts ? "font-medium" : "text-muted")}
    />
  );
}

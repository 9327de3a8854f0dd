"use client";

import { Check, ChevronDown, ListPlus, X } from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import { useHasRole, useViewer } from "@/lib/client/viewer";
import type { DecisionView } from "@/lib/contracts/decisions";
import { hasApproved, type ReviewAction } from "./use-review";

interface ReviewButtonsProps {
  decision: DecisionView;
  pending: ReviewAction | undefined;
  onReview: (action: ReviewAction) => void;
}

export function ReviewButtons({ decision, pending, onReview }: ReviewButtonsProps) {
  const approved = hasApproved(decision, useViewer().id);
  const unlisted = decision.queuedFor.some(({ rule }) => rule === "reviewUnlistedCounterparties");
  const offersAdding = useHasRole("admin") && unlisted && !approved;
  const disabled = pending !== undefined;
  return (
    <div className="grid flex-1 grid-cols-2 gap-2">
      <Button busy={pending === "reject"} disabled={disabled} onClick={() => onReview("reject")}>
        <X aria-hidden /> Reject
      </Button>
      <div className="flex gap-px">
        <Button
          variant="primary"
          className={offersAdding ? "flex-1 rounded-r-none px-2" : "flex-1"}
          busy={disabled && pending !== "reject"}
          disabled={disabled || approved}
          onClick={() => onReview("approve")}
        >
          {!offersAdding && <Check aria-hidden />} Approve
        </Button>
        {offersAdding && (
          <Menu
            trigger={
              <Button
                variant="primary"
                aria-label="More choices"
                disabled={disabled}
                className="rounded-l-none px-1.5 max-md:px-2.5"
              >
                <ChevronDown aria-hidden />
              </Button>
            }
          >
            <MenuItem onSelect={() => onReview("approveAndAllow")}>
              <ListPlus aria-hidden /> Approve and add this counterparty
            </MenuItem>
          </Menu>
        )}
      </div>
    </div>
  );
}

/** Shown only where more than one person must approve. */
export function ApprovalsBadge({ decision }: { decision: DecisionView }) {
  if (decision.approvalsNeeded < 2) return null;
  const given = decision.reviews.filter(({ verdict }) => verdict === "approved").length;
  return (
    <Badge tone="accent" className="tabular-nums">
      {given} of {decision.approvalsNeeded} approvals
    </Badge>
  );
}

import { describeRule, RULE_LABELS, type Rule } from "@/components/mandate/describe-mandate";
import { describeCause, REASON_LABELS } from "@/lib/client/wording";
import type { DecisionView } from "@/lib/contracts/decisions";
import type { MandateView } from "@/lib/contracts/mandates";
import type { Reason } from "@/lib/domain/decision";
import { CUMULATIVE_LIMITS } from "@/lib/domain/mandate";

export interface RuleCheck {
  result: "failed" | "review" | "passed";
  label: string;
  text: string;
}

const REFUSING: Rule[] = [
  "perCallLimit",
  ...CUMULATIVE_LIMITS,
  "allowedCounterparties",
  "blockedCounterparties",
  "expiresAt",
];
/** The other rules were checked when the money was prepaid. */
const CHECKED_ON_A_DRAW: Rule[] = [
  "perCallLimit",
  "blockedCounterparties",
  "allowedCounterparties",
  "expiresAt",
];
/** These end a review. They are no rule, and the timeline tells them. */
const ENDINGS: Reason[] = ["approval_required", "approval_expired", "rejected_by_reviewer", "cancelled"];

/** Each rule that bore on a decision: those that failed, those that queued it, then the rest of its mandate. */
export function checkRules(decision: DecisionView, mandate: MandateView | undefined): RuleCheck[] {
  const { agent, details, queuedFor, status } = decision;
  const failures = details.filter(({ code }) => !ENDINGS.includes(code));
  const named = new Set(
    [...failures, ...queuedFor].filter((detail) => detail.agent === agent).map(({ rule }) => rule),
  );
  // Each of these stands in for a second rule, which was therefore not passed either.
  if (named.has("reviewUnlistedCounterparties") || named.has("blockedCounterparties"))
    named.add("allowedCounterparties");
  if (named.has("requireTwoApprovalsAbove")) named.add("requireApprovalAbove");

  // A rejection comes before review, so for a rejected payment nothing that queues was looked at.
  const reachedReview = status !== "rejected" || queuedFor.length > 0;
  const rules: Rule[] = reachedReview
    ? [...REFUSING, "requireApprovalAbove", "requireTwoApprovalsAbove"]
    : REFUSING.filter((rule) => rule !== "allowedCounterparties" || !mandate?.reviewUnlistedCounterparties);
  const applies = (rule: Rule) => decision.origin !== "draw" || CHECKED_ON_A_DRAW.includes(rule);
  const passed = rules
    .filter(applies)
    .flatMap((rule): RuleCheck[] =>
      mandate && mandate[rule] !== null && !named.has(rule)
        ? [{ result: "passed", label: RULE_LABELS[rule], text: describeRule(mandate, rule) }]
        : [],
    );

  return [
    ...failures.map(({ code, message }): RuleCheck => ({
      result: "failed",
      label: REASON_LABELS[code],
      text: message,
    })),
    ...queuedFor.map((cause): RuleCheck => ({
      result: "review",
      label: cause.limit || cause.rule ? describeCause(cause, agent) : "Needs review",
      text: cause.message,
    })),
    ...passed,
  ];
}

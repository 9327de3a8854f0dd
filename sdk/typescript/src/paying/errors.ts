import { OutlayError } from "../core/errors.js";
import type { Decision } from "../types/decision.js";

/** A seller asked for money and got none. A queued payment is used by the same call made again, once approved. */
export class UnpaidError extends OutlayError {
  override name = "UnpaidError";
  /** `declined` is the answer of your own `approvePayment`. Outlay was not asked, so there is no decision. */
  readonly status: "declined" | "queued" | "rejected";
  readonly decisionId: string | null;

  constructor(readonly decision: Decision | null) {
    const why = decision?.details.map(({ message }) => message).join(" ");
    super(
      decision
        ? `Payment ${decision.id} is ${decision.status}. ${why}`
        : "approvePayment declined the payment.",
    );
    this.status = decision === null ? "declined" : decision.status === "queued" ? "queued" : "rejected";
    this.decisionId = decision?.id ?? null;
  }
}

/** The seller's challenge is malformed, or offers nothing that Outlay pays. Nothing was paid. */
export class ChallengeError extends OutlayError {
  override name = "ChallengeError";
}

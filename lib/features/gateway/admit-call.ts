import { createHmac } from "node:crypto";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { deriveKey } from "@/lib/platform/crypto";
import type { Sql } from "@/lib/platform/sql";
import { claimDecision } from "../decisions/claim-decision";
import { waitForDecision } from "../decisions/wait-for-decision";
import type { Payment } from "../payments/decide-payment";
import { pay } from "../payments/pay";
import { notApproved } from "./refusal";

/** A second try covers an approval that a twin of this request took first. */
const MAX_ATTEMPTS = 2;

export interface Admission {
  agent: AgentActor;
  payment: Payment;
  /** Decisions that went to review for this same request, the approved ones first. */
  reviews: Review[];
  waitSeconds: number;
  signal: AbortSignal;
}

interface Review {
  id: string;
  amount: string;
}

const FIND_REVIEWS = {
  name: "find-gateway-reviews",
  text: `
    SELECT id, amount::text FROM decisions
    WHERE agent = $1 AND origin = 'gateway' AND state = 'held' AND approvals_needed > 0
      AND claimed_at IS NULL AND context->>'requestHash' = $2
    ORDER BY status = 'approved' DESC, id`,
};

/** Keyed, so that nobody who reads the ledger can test a guess at the prompt. */
export function hashRequest(parts: unknown[]): string {
  return createHmac("sha256", deriveKey("gateway request")).update(JSON.stringify(parts)).digest("base64url");
}

export function findReviews(sql: Sql, agent: string, requestHash: string): Promise<Review[]> {
  return sql<Review>(FIND_REVIEWS, [agent, requestHash]);
}

/** Gives an approved hold that no other call can use, or throws the refusal. */
export async function admitCall({
  agent,
  payment,
  reviews,
  waitSeconds,
  signal,
}: Admission): Promise<Decision> {
  // A price may have risen since, and an approval covers no more than its amount.
  const earlier = reviews.filter(({ amount }) => BigInt(amount) >= payment.amount);
  const giveUpAtMs = performance.now() + waitSeconds * 1000;

  for (let attempt = 1; ; attempt++) {
    let id = earlier.shift()?.id;
    if (id === undefined) {
      const decided = await pay(agent, payment);
      if (decided.status === "approved") return decided;
      if (decided.status === "rejected") throw notApproved(decided);
      id = decided.id;
    }

    const secondsLeft = Math.max(giveUpAtMs - performance.now(), 0) / 1000;
    const decision = await waitForDecision(agent, id, secondsLeft, signal);
    // A caller that has gone leaves its approval for the repeat.
    if (decision.status !== "approved" || signal.aborted) throw notApproved(decision);
    try {
      return await claimDecision({ by: agent, decision }, { amount: decision.amount, to: payment.to });
    } catch (error) {
      if (!(error instanceof OutlayError)) throw error;
      if (error.code === "no_longer_fits") throw notApproved(decision, error.extras.details);
      if (!["already_claimed", "already_closed"].includes(error.code)) throw error;
      if (attempt >= MAX_ATTEMPTS && earlier.length === 0) throw error;
    }
  }
}

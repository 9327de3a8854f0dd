import type { Decision } from "@/lib/domain/decision";
import type { Nanos } from "@/lib/domain/money";
import type { Decision as PrismaDecision } from "@/lib/platform/generated/client";
import type { Sql } from "@/lib/platform/sql";

/** A number as pg or Prisma gives it. */
type StoredNanos = bigint | string | { toFixed(places: number): string };
type AmountField = "amount" | "settledAmount" | "refundedAmount" | "remaining" | "balance" | "fromEarnings";

type DecisionRow = {
  [Field in keyof PrismaDecision]: Field extends AmountField
    ? StoredNanos | Extract<PrismaDecision[Field], null>
    : PrismaDecision[Field];
};

export function storedNanos(value: StoredNanos): Nanos {
  return BigInt(typeof value === "object" ? value.toFixed(0) : value);
}

export function optionalStoredNanos(value: StoredNanos | null): Nanos | null {
  return value === null ? null : storedNanos(value);
}

export function toDecision(row: DecisionRow): Decision {
  // The text and JSON columns hold only what `decisionRow` wrote.
  return {
    ...row,
    amount: storedNanos(row.amount),
    settledAmount: optionalStoredNanos(row.settledAmount),
    refundedAmount: storedNanos(row.refundedAmount),
    remaining: optionalStoredNanos(row.remaining),
    balance: optionalStoredNanos(row.balance),
    fromEarnings: storedNanos(row.fromEarnings),
  } as Decision;
}

export function decisionRow(decision: Decision) {
  return {
    id: decision.id,
    agent: decision.agent,
    status: decision.status,
    state: decision.state,
    amount: decision.amount.toString(),
    settled_amount: decision.settledAmount?.toString(),
    refunded_amount: decision.refundedAmount.toString(),
    counterparty: decision.counterparty,
    purpose: decision.purpose,
    run_id: decision.runId,
    hold: decision.hold,
    origin: decision.origin,
    metadata: decision.metadata,
    context: decision.context,
    details: decision.details,
    warnings: decision.warnings,
    queued_for: decision.queuedFor,
    approvals_needed: decision.approvalsNeeded,
    reviews: decision.reviews,
    mandate_version: decision.mandateVersion,
    remaining: decision.remaining?.toString(),
    balance: decision.balance?.toString(),
    funder: decision.funder,
    from_earnings: decision.fromEarnings.toString(),
    charged_at: decision.chargedAt?.toISOString(),
    expires_at: decision.expiresAt?.toISOString(),
    claimed_at: decision.claimedAt?.toISOString(),
    created_at: decision.createdAt.toISOString(),
    updated_at: decision.updatedAt.toISOString(),
  };
}

const READ = {
  name: "read-decisions",
  text: `
    SELECT id, agent, status, state, amount, settled_amount AS "settledAmount", refunded_amount AS "refundedAmount",
      counterparty, purpose, run_id AS "runId", hold, origin, metadata, context, details, warnings,
      queued_for AS "queuedFor", approvals_needed AS "approvalsNeeded", reviews, mandate_version AS "mandateVersion",
      remaining, balance, funder, from_earnings AS "fromEarnings", charged_at AS "chargedAt",
      expires_at AS "expiresAt", claimed_at AS "claimedAt", created_at AS "createdAt", updated_at AS "updatedAt"
    FROM decisions WHERE id = ANY($1::text[])`,
};

export async function readDecisions(sql: Sql, ids: readonly string[]): Promise<Decision[]> {
  return ids.length === 0 ? [] : (await sql<DecisionRow>(READ, [ids])).map(toDecision);
}

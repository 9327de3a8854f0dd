import type { PaymentRequestView } from "@/lib/contracts/charges";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import { type Decision, isApprovalVoid } from "@/lib/domain/decision";
import { HOUR_MS } from "@/lib/domain/durations";
import { formatAmount, formatDollars, type Nanos } from "@/lib/domain/money";
import { merchantAccount, prepaidAccount } from "@/lib/domain/names";
import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { PaymentRequest } from "@/lib/platform/generated/client";
import { newId } from "@/lib/platform/ids";
import { sql } from "@/lib/platform/sql";
import type { Transaction } from "@/lib/platform/transaction";
import { changeInTurn } from "@/lib/records/books/change-in-turn";
import { readDecisions } from "@/lib/records/decision-rows";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine, requireLiveKey } from "../agents/find-agent";
import { decidePayment, paymentNeeds } from "../payments/decide-payment";

const REQUEST_LIFE_MS = HOUR_MS;
/** A request that is handed out again leaves the agent at least this long to pay it. */
const MIN_LIFE_LEFT_MS = 10 * 60 * 1000;
const KEEP_UNPAID_MS = 24 * HOUR_MS;

export type Asked = Pick<PaymentRequest, "merchant" | "agent" | "amount" | "purpose">;

const OPEN_BALANCE = {
  text: `
    WITH opened AS (INSERT INTO accounts (name, balance) VALUES ($4, 0) ON CONFLICT DO NOTHING RETURNING name)
    INSERT INTO prepaid_balances (id, merchant, agent, account) SELECT $1, $2, $3, name FROM opened`,
};

/** It commits by itself, since a transaction can lock only a row that was there when it began to wait. */
export async function openPrepaidBalance({ merchant, agent }: Asked): Promise<void> {
  await sql(OPEN_BALANCE, [newId("pre"), merchant, agent, prepaidAccount(merchant, agent)]);
}

/** Call it under the agent's lock. Calls that fall short together share one request, so a burst pays once. */
export async function requestPayment(tx: Transaction, asked: Asked): Promise<PaymentRequestView> {
  const { merchant, agent, amount } = asked;
  const latest = await tx.db.paymentRequest.findFirst({
    where: { merchant, agent, amount },
    orderBy: { id: "desc" },
  });
  const { id, expiresAt } =
    latest && (await isStillOpen(tx, latest)) ? latest : await insertRequest(tx, asked);
  return {
    id,
    amount: formatAmount(amount),
    to: merchantAccount(merchant),
    expiresAt: expiresAt.toISOString(),
  };
}

async function isStillOpen(tx: Transaction, { decisionId, expiresAt }: PaymentRequest): Promise<boolean> {
  const answer = await findAnswer(tx, decisionId);
  return answer ? answer.status === "queued" : expiresAt.getTime() - now().getTime() > MIN_LIFE_LEFT_MS;
}

/** An attempt that did not fit is no answer, since a top-up or a new day may let the next one through. */
async function findAnswer(tx: Transaction, decisionId: string | null): Promise<Decision | undefined> {
  const [decision] = await readDecisions(tx.sql, decisionId ? [decisionId] : []);
  return decision?.state === "none" ? undefined : decision;
}

function insertRequest(tx: Transaction, asked: Asked): Promise<PaymentRequest> {
  const expiresAt = new Date(now().getTime() + REQUEST_LIFE_MS);
  return tx.db.paymentRequest.create({ data: { id: newId("prq"), ...asked, expiresAt } });
}

interface Terms {
  /** What the agent believes that it is paying. The challenge that told it so came from the merchant. */
  amount?: Nanos | null | undefined;
  to?: string | null | undefined;
  runId: string | null;
}

export async function payPaymentRequest(
  agent: AgentActor,
  id: string,
  terms: Terms,
  idempotencyKey?: string,
) {
  const request = await db().paymentRequest.findFirst({ where: { id, agent: agent.name } });
  if (!request) throw new OutlayError("not_found", `There is no payment request "${id}".`);
  const { amount, purpose, expiresAt } = request;
  const to = merchantAccount(request.merchant);
  if ((terms.amount ?? amount) !== amount || (terms.to ?? to) !== to) {
    const message = `${id} asks for ${formatDollars(amount)} to "${to}", which is not what was agreed. Nothing was paid.`;
    throw new OutlayError("claim_mismatch", message, { field: (terms.to ?? to) === to ? "amount" : "to" });
  }

  const { runId } = terms;
  const attempt = attemptOf(agent, idempotencyKey, ["pay-request", id]);
  const needs = { ...paymentNeeds(await requireLine(agent.name), { to, runId }), attempt };
  return changeInTurn(needs, async (books, tx) => {
    requireLiveKey(books, agent);
    const replayedId = books.replay(attempt);
    const { decisionId } = await tx.db.paymentRequest.findUniqueOrThrow({ where: { id } });
    const earlier = replayedId
      ? (await readDecisions(tx.sql, [replayedId]))[0]
      : await findAnswer(tx, decisionId);
    if (earlier && isApprovalVoid(earlier))
      throw new OutlayError("already_closed", `${id} was paid by ${earlier.id}, which was ${earlier.state}.`);
    if (earlier) return earlier;
    if (expiresAt <= books.now)
      throw new OutlayError("already_closed", `${id} has expired. Call the merchant again for a new one.`);

    const context = { paymentRequestId: id };
    const decision = decidePayment(books, agent.name, {
      amount,
      to,
      purpose,
      runId,
      origin: "prepayment",
      context,
    });
    books.remember(attempt, decision.id);
    await tx.db.paymentRequest.update({ where: { id }, data: { decisionId: decision.id } });
    return decision;
  });
}

export const forgetUnpaidRequests: Sweep = {
  name: "forget-unpaid-requests",
  everyMs: HOUR_MS,
  async run() {
    const expiresAt = { lt: new Date(now().getTime() - KEEP_UNPAID_MS) };
    await db().paymentRequest.deleteMany({ where: { decisionId: null, expiresAt } });
  },
};

import type { ChargeView, PaymentRequestView } from "@/lib/contracts/charges";
import { OutlayError } from "@/lib/contracts/errors";
import type { MerchantActor } from "@/lib/domain/actor";
import { type Decision, isApprovalVoid, reasonsOf } from "@/lib/domain/decision";
import { evaluate, type Verdict } from "@/lib/domain/evaluate";
import { overMaxPrice } from "@/lib/domain/explain";
import { formatAmount, type Nanos } from "@/lib/domain/money";
import { merchantAccount } from "@/lib/domain/names";
import type { Transaction } from "@/lib/platform/transaction";
import type { Books } from "@/lib/records/books/books";
import { changeInTurn } from "@/lib/records/books/change-in-turn";
import { commitChange } from "@/lib/records/books/commit-change";
import type { Needs } from "@/lib/records/books/open-books";
import { type Attempt, attemptOf } from "@/lib/records/idempotency";
import { requireLine } from "../agents/find-agent";
import { getDecision } from "../decisions/read-decisions";
import { newDecision, type Payment, paymentNeeds } from "../payments/decide-payment";
import { drawPrepaid, prepaidLeft } from "../payments/move-money";
import { recordDecision } from "../payments/record-decision";
import { situationOf } from "../payments/situation";
import { type Asked, openPrepaidBalance, requestPayment } from "./payment-requests";
import { type Grant, readToken, requireLiveGrant } from "./tokens";

export interface Charge {
  token: string;
  price: Nanos;
  minimumPayment?: Nanos | null | undefined;
  purpose?: string | null | undefined;
}

interface Draw {
  grant: Grant;
  payment: Payment;
  attempt: Attempt | undefined;
}

/** An id stands for the decision of an earlier request with the same Idempotency-Key. */
type Drawn = { decision: Decision | string; left: Nanos };

/** Takes the price from what the agent has prepaid, and from nowhere else. */
export async function createCharge(
  merchant: MerchantActor,
  { token, price, minimumPayment, purpose }: Charge,
  idempotencyKey?: string,
): Promise<ChargeView | { paymentRequest: PaymentRequestView }> {
  const grant = await readToken(merchant, token);
  const agent = grant.agent.name;
  const payment: Payment = {
    amount: price,
    to: merchantAccount(merchant.name),
    purpose: purpose?.trim() || `A call to ${merchant.name}`,
    runId: grant.runId,
    origin: "draw",
  };
  const attempt = attemptOf(merchant, idempotencyKey, ["charge", { agent, price, purpose }]);
  const draw = { grant, payment, attempt };
  const needs = { ...paymentNeeds(await requireLine(agent), payment), attempt };

  const outcome =
    (await commitChange<Drawn | undefined>({
      caller: payment.to,
      needs,
      apply: (books) => drawIn(books, draw, false),
    })) ??
    (await drawOrAsk(draw, needs, {
      merchant: merchant.name,
      agent,
      amount: minimumPayment && minimumPayment > price ? minimumPayment : price,
      purpose: `Prepayment: ${payment.purpose}`,
    }));
  if ("paymentRequest" in outcome) return outcome;

  const { decision, left } = outcome;
  return toChargeView(
    requirePaid(typeof decision === "string" ? await getDecision(merchant, decision) : decision),
    left,
  );
}

/** It looks again under the lock, so that a prepayment which has just arrived is not asked for twice. */
async function drawOrAsk(draw: Draw, needs: Needs, asked: Asked) {
  await openPrepaidBalance(asked);
  return changeInTurn(needs, async (books, tx) => {
    const drawn = drawIn(books, draw, await wasApprovedAsUnlisted(tx, asked.agent, draw.payment.to));
    return drawn ?? { paymentRequest: await requestPayment(tx, asked) };
  });
}

/** Gives nothing where the agent must first make a prepayment. */
function drawIn(
  books: Books,
  { grant, payment, attempt }: Draw,
  approvedAsUnlisted: boolean,
): Drawn | undefined {
  requireLiveGrant(books, grant);
  const payer = { agent: grant.agent.name, counterparty: payment.to, runId: grant.runId };
  const left = prepaidLeft(books, payer);
  const earlier = books.replay(attempt);
  if (earlier !== undefined) return { decision: earlier, left };

  let verdict: Verdict;
  if (grant.maxPrice !== null && payment.amount > grant.maxPrice) {
    const details = [overMaxPrice(payer.agent, payment.amount, grant.maxPrice)];
    verdict = { status: "rejected", details, approvalsNeeded: 0 };
  } else {
    if (payment.amount > left) return undefined;
    verdict = evaluate(situationOf(books, payer), { ...payment, prepaid: true }, books.now.getTime());
  }
  if (verdict.status === "queued") {
    // A draw cannot wait for a reviewer, but the prepayment that is asked for in its place can.
    if (!approvedAsUnlisted) return undefined;
    verdict = { status: "approved", details: [], approvalsNeeded: 0 };
  }
  const judged = newDecision(books, payer.agent, payment, verdict);
  const decision = recordDecision(books, verdict.status === "approved" ? drawPrepaid(books, judged) : judged);
  books.remember(attempt, decision.id);
  return { decision, left: prepaidLeft(books, payer) };
}

/** True if a person approved the latest prepayment, knowing that the merchant was not on the allowed list. */
async function wasApprovedAsUnlisted(tx: Transaction, agent: string, counterparty: string): Promise<boolean> {
  const text = `
    SELECT queued_for @> '[{"rule": "reviewUnlistedCounterparties"}]' AS unlisted FROM decisions
    WHERE agent = $1 AND counterparty = $2 AND origin = 'prepayment' AND status = 'approved'
    ORDER BY id DESC LIMIT 1`;
  const [latest] = await tx.sql<{ unlisted: boolean }>({ text }, [agent, counterparty]);
  return latest?.unlisted ?? false;
}

function requirePaid(draw: Decision): Decision {
  const { id, agent, status, details } = draw;
  if (status !== "approved") {
    // The agent's limits are not the merchant's business. The agent can read them in the decision.
    const message = `${agent} cannot be charged: ${reasonsOf(details).join(", ")}.`;
    throw new OutlayError("charge_refused", message, { decisionId: id });
  }
  if (isApprovalVoid(draw)) {
    const message = `This Idempotency-Key belongs to ${id}, which was given back. Use a new key to charge again.`;
    throw new OutlayError("already_closed", message);
  }
  return draw;
}

export function toChargeView({ id, agent, amount }: Decision, left: Nanos): ChargeView {
  return { id, agent, amount: formatAmount(amount), prepaidRemaining: formatAmount(left) };
}

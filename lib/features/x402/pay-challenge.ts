import { OutlayError } from "@/lib/contracts/errors";
import { type ChallengeInput, hostOf, type X402Context, type X402PaymentView } from "@/lib/contracts/x402";
import type { AgentActor } from "@/lib/domain/actor";
import { type Decision, isApprovalVoid, type JsonObject } from "@/lib/domain/decision";
import { formatAmount } from "@/lib/domain/money";
import { merchantIn } from "@/lib/domain/names";
import { IOU } from "@/lib/domain/x402-networks";
import { db } from "@/lib/platform/database";
import type { Transaction } from "@/lib/platform/transaction";
import type { Books } from "@/lib/records/books/books";
import { changeInTurn } from "@/lib/records/books/change-in-turn";
import { openBooks } from "@/lib/records/books/open-books";
import { readDecisions } from "@/lib/records/decision-rows";
import { toDecisionView } from "@/lib/records/decision-view";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine, requireLiveKey } from "../agents/find-agent";
import { decisionNeeds } from "../decisions/change-decision";
import { requireSellsFrom } from "../merchants/read-merchants";
import { decidePayment, type Payment, paymentNeeds } from "../payments/decide-payment";
import { causeForReview } from "./payees";
import { type Challenge, type Offer, readChallenge } from "./read-challenge";
import { findPayload, signIn } from "./sign-payment";
import { findEnabledNetworks } from "./treasury";

export interface X402Request extends ChallengeInput {
  purpose?: string | null | undefined;
  runId: string | null;
}

// Only a payment that went to review can be held and not yet signed.
const FIND_WAITING = {
  text: `
    SELECT id FROM decisions
    WHERE state = 'held' AND expires_at > $5 AND agent = $1 AND counterparty = $2 AND amount = $3::bigint
      AND origin = 'x402' AND context = $4::jsonb
    ORDER BY status = 'approved' DESC, id LIMIT 1`,
};

async function chooseOffer(input: ChallengeInput) {
  const chosen = readChallenge(input, await findEnabledNetworks());
  const { to, url } = chosen.offer;
  const handle = merchantIn(to);
  const merchant = handle && (await db().merchant.findUnique({ where: { handle } }));
  if (merchant && url) requireSellsFrom(merchant, url);
  return chosen;
}

function contextOf({ onChain, url, resource }: Offer) {
  return {
    scheme: onChain ? "exact" : IOU.scheme,
    network: onChain?.chain.network ?? IOU.network,
    host: url ? hostOf(url) : null,
    resource,
    address: onChain?.address ?? null,
  } satisfies X402Context;
}

export async function quoteChallenge(input: ChallengeInput) {
  const { offer } = await chooseOffer(input);
  const { scheme, network, address } = contextOf(offer);
  return {
    offerIndex: offer.index,
    scheme,
    network,
    amount: formatAmount(offer.amount),
    to: offer.to,
    address,
  };
}

/** The decision and its signature commit together, so nothing is ever signed that is not counted. */
export async function payChallenge(
  agent: AgentActor,
  request: X402Request,
  idempotencyKey?: string,
): Promise<X402PaymentView> {
  const { challenge, offer } = await chooseOffer(request);
  const { amount, to } = offer;
  const context = contextOf(offer);
  const purpose = request.purpose?.trim() || `x402 payment for ${offer.resource ?? to}`;
  const payment: Payment = { amount, to, purpose, runId: request.runId, hold: true, origin: "x402", context };
  const attempt = attemptOf(agent, idempotencyKey, ["x402", { amount, to, context }]);
  const needs = { ...paymentNeeds(await requireLine(agent.name), payment), attempt };
  // Loading takes a moment, which must not be spent under the lock.
  if (offer.onChain) await import("./chain");

  const { decision, payload } = await changeInTurn(needs, async (books, tx) => {
    requireLiveKey(books, agent);
    const replayedId = books.replay(attempt);
    const decided =
      (await findEarlier(tx, books, replayedId ?? (await findWaiting(tx, books, agent.name, payment)))) ??
      decidePayment(books, agent.name, {
        ...payment,
        reviewFor: context.address
          ? await causeForReview(tx, books, agent.name, { host: to, address: context.address })
          : undefined,
      });
    if (replayedId === undefined) books.remember(attempt, decided.id);
    if (decided.status !== "approved") return { decision: decided, payload: null };

    const signed = await findPayload(tx, decided.id);
    return signed ? { decision: decided, payload: signed } : signIn(tx, books, decided, offer);
  });
  return { ...toDecisionView(decision), paymentHeader: payload && toHeader(challenge, offer, payload) };
}

/** A payment for the same thing that is still queued, or that was approved and never collected. */
async function findWaiting(tx: Transaction, books: Books, agent: string, { to, amount, context }: Payment) {
  const [waiting] = await tx.sql<{ id: string }>(FIND_WAITING, [
    agent,
    to,
    `${amount}`,
    JSON.stringify(context),
    books.now,
  ]);
  return waiting?.id;
}

async function findEarlier(
  tx: Transaction,
  books: Books,
  id: string | undefined,
): Promise<Decision | undefined> {
  const [earlier] = await readDecisions(tx.sql, id ? [id] : []);
  if (!earlier) return undefined;
  if (isApprovalVoid(earlier)) {
    const message = `This Idempotency-Key belongs to ${earlier.id}, which was ${earlier.state}. Use a new key to pay again.`;
    throw new OutlayError("already_closed", message);
  }
  // It may belong to another run than this request names, and signing stores that run's room.
  const line = books.lineOf(earlier.agent).map(({ handle }) => handle);
  books.include(await openBooks(tx.sql, [decisionNeeds(line, earlier)]));
  return earlier;
}

function toHeader({ x402Version, resource, extensions }: Challenge, { given }: Offer, payload: JsonObject) {
  const [name, envelope] =
    x402Version === 1
      ? ["X-PAYMENT", { x402Version, scheme: given.scheme, network: given.network, payload }]
      : [
          "PAYMENT-SIGNATURE",
          {
            x402Version,
            resource: resource ?? undefined,
            accepted: given,
            payload,
            extensions: extensions ?? undefined,
          },
        ];
  return { name, value: Buffer.from(JSON.stringify(envelope)).toString("base64") };
}

// A seller's answer proves nothing: it can fail a request and still settle. Only the chain closes a hold.
import { OutlayError } from "@/lib/contracts/errors";
import { x402ContextSchema } from "@/lib/contracts/x402";
import { type Actor, SYSTEM } from "@/lib/domain/actor";
import { awaitsReport, type Decision } from "@/lib/domain/decision";
import { findChainNetwork, type Hex } from "@/lib/domain/x402-networks";
import type { Sweep } from "@/lib/platform/background";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import { log } from "@/lib/platform/log";
import { sql } from "@/lib/platform/sql";
import { changeDecision } from "../decisions/change-decision";
import { releaseIn, settleIn, withContext } from "../decisions/close-hold";
import { getDecision } from "../decisions/read-decisions";
import type { Question } from "./chain";
import { findRpcUrl } from "./treasury";

const CHECKS_AT_ONCE = 20;
/** Leaves time for the newest blocks to be replaced by ones that do hold the payment. */
const REORG_MARGIN_MS = 60_000;

// The wait grows with a payment's age, from 10 seconds to an hour. Setting it first keeps other processes off.
const TAKE_DUE = {
  text: `
    UPDATE x402_authorizations a
    SET next_check_at = $1::timestamptz + least(greatest(($1::timestamptz - d.updated_at) / 10, '10 seconds'), '1 hour')
    FROM decisions d WHERE d.id = a.decision_id AND a.decision_id = ANY (ARRAY (
      SELECT decision_id FROM x402_authorizations WHERE next_check_at <= $1
      ORDER BY next_check_at LIMIT ${CHECKS_AT_ONCE} FOR UPDATE SKIP LOCKED))
    RETURNING a.decision_id AS id`,
};

export const watchChain: Sweep = {
  name: "watch-chain",
  everyMs: 1000,
  async run() {
    const due = await sql<{ id: string }>(TAKE_DUE, [now()]);
    await Promise.all(
      due.map(({ id }) =>
        checkPayment(SYSTEM, id, null).catch((err: unknown) =>
          log.warn({ err, id }, "An x402 payment stays counted"),
        ),
      ),
    );
  },
};

/** Settles a payment that the chain has, and frees one that it can never have. Any other stays counted. */
export async function checkPayment(by: Actor, id: string, claimedTransaction: Hex | null): Promise<Decision> {
  const decision = await getDecision(by, id);
  if (decision.origin !== "x402") throw new OutlayError("not_found", `${id} is not an x402 payment.`);
  const where = { decisionId: id };
  const open = await db().x402Authorization.findFirst({ where: { ...where, nextCheckAt: { not: null } } });
  if (!open) return getDecision(by, id);

  // It may have been signed between the two reads.
  const { network, from, nonce, validBefore } = x402ContextSchema.parse(decision.context);
  if (!validBefore) return decision;
  const answer = await askChain(network, {
    from: from as Hex,
    nonce: nonce as Hex,
    unusedAtBlock: open.unusedAtBlock,
    claimedTransaction,
  });

  if (
    !answer.used &&
    Math.min(answer.blockTime.getTime(), now().getTime()) < Date.parse(validBefore) + REORG_MARGIN_MS
  ) {
    await db().x402Authorization.update({ where, data: { unusedAtBlock: answer.block } });
    return decision;
  }
  const closed = await changeDecision({ by: SYSTEM, decision }, "check", (books, current) => {
    if (!awaitsReport(current)) return current;
    if (answer.used)
      return settleIn(books, withContext(current, { transaction: answer.transaction }), current.amount);
    // An admin may have refunded part of an estimate, and then only the rest is left to free.
    return current.refundedAmount > 0n
      ? settleIn(books, current, current.refundedAmount)
      : releaseIn(books, current);
  });
  await db().x402Authorization.update({ where, data: { nextCheckAt: null } });
  return closed;
}

async function askChain(network: string, question: Omit<Question, "chain">) {
  const [chain, rpcUrl] = [findChainNetwork(network), await findRpcUrl(network)];
  if (!chain || !rpcUrl) throw new OutlayError("unavailable", `${network} is off, so Outlay cannot ask it.`);
  const { describeFailure, readAuthorization } = await import("./chain");
  return readAuthorization(rpcUrl, { chain, ...question }).catch((error: unknown) => {
    throw new OutlayError("unavailable", `${chain.name}'s RPC URL does not work. ${describeFailure(error)}.`);
  });
}

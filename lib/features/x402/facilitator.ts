// Outlay as the x402 facilitator of its own IOUs. x402 reports a bad payment as an answer, not as an error.
import { timingSafeEqual } from "node:crypto";
import type { Presented } from "@/lib/contracts/x402";
import type { MerchantActor } from "@/lib/domain/actor";
import { type Decision, reasonsOf } from "@/lib/domain/decision";
import { stoppages } from "@/lib/domain/evaluate";
import { agentAccount, merchantAccount, normalizeName } from "@/lib/domain/names";
import { IOU } from "@/lib/domain/x402-networks";
import { sha256 } from "@/lib/platform/crypto";
import { sql } from "@/lib/platform/sql";
import type { Books } from "@/lib/records/books/books";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { readDecisions } from "@/lib/records/decision-rows";
import { requireLine } from "../agents/find-agent";
import { changeDecision, decisionNeeds } from "../decisions/change-decision";
import { releaseIn, settleIn } from "../decisions/close-hold";
import { refundIn } from "../decisions/refund-decision";
import { signIou } from "./sign-payment";

export const SUPPORTED = {
  kinds: [{ x402Version: 2, scheme: IOU.scheme, network: IOU.network }],
  extensions: [],
  signers: {},
};

class BadIou extends Error {
  constructor(
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }
}

export async function verifyIou(merchant: MerchantActor, presented: Presented) {
  try {
    const iou = await findIou(merchant, presented);
    const books = await peekAtBooks([decisionNeeds(await requireLine(iou.agent), iou)]);
    requireSpendable(books, books.decision(iou.id), presented);
    return { isValid: true, payer: agentAccount(iou.agent) };
  } catch (error) {
    if (!(error instanceof BadIou)) throw error;
    return { isValid: false, invalidReason: error.reason, invalidMessage: error.message };
  }
}

/** A repeat under another key fails. If it succeeded, one IOU would buy as many requests as could be sent at once. */
export async function settleIou(merchant: MerchantActor, presented: Presented, idempotencyKey?: string) {
  const { network } = IOU;
  try {
    const iou = await findIou(merchant, presented);
    await changeDecision(
      { by: merchant, decision: iou, idempotencyKey },
      ["settle", presented.paymentRequirements],
      (books, current) => {
        if (presented.paymentRequirements.extra?.void === true) return voidIn(books, current, merchant);
        requireSpendable(books, current, presented);
        return settleIn(books, current, current.amount);
      },
    );
    return { success: true, payer: agentAccount(iou.agent), transaction: iou.id, network };
  } catch (error) {
    if (!(error instanceof BadIou)) throw error;
    return {
      success: false,
      errorReason: error.reason,
      errorMessage: error.message,
      transaction: "",
      network,
    };
  }
}

function voidIn(books: Books, iou: Decision, by: MerchantActor): Decision {
  if (iou.state === "held") return releaseIn(books, iou);
  return iou.state === "settled" ? refundIn(books, iou, by) : iou;
}

async function findIou(
  merchant: MerchantActor,
  { paymentPayload, paymentRequirements }: Presented,
): Promise<Decision> {
  const { scheme, network, asset, payTo } = paymentRequirements;
  if (scheme !== IOU.scheme || network !== IOU.network || asset !== IOU.asset)
    throw new BadIou(
      "unsupported_scheme",
      `Outlay settles only ${IOU.asset} in "${IOU.scheme}" on ${IOU.network}.`,
    );

  const { decisionId, signature } = paymentPayload.payload;
  const isGenuine =
    typeof decisionId === "string" &&
    typeof signature === "string" &&
    timingSafeEqual(Buffer.from(sha256(signature)), Buffer.from(sha256(signIou(decisionId))));
  const [iou] = await readDecisions(sql, isGenuine ? [decisionId] : []);
  if (!iou) throw new BadIou("invalid_payload", "This installation did not sign this IOU.");

  const own = merchantAccount(merchant.name);
  if (iou.counterparty !== own || normalizeName(payTo) !== own)
    throw new BadIou("recipient_mismatch", `The IOU and payTo must both name ${own}, whose key this is.`);
  return iou;
}

function requireSpendable(books: Books, iou: Decision, { paymentRequirements }: Presented): void {
  if (paymentRequirements.amount !== `${iou.amount}`)
    throw new BadIou("amount_mismatch", "The IOU is for another amount than the price.");
  if (iou.state === "settled" || iou.state === "refunded")
    throw new BadIou("already_settled", "The IOU was already used.");
  if (iou.state !== "held" || !iou.expiresAt || iou.expiresAt <= books.now)
    throw new BadIou("expired", "The IOU has expired.");

  const [reason] = reasonsOf(
    stoppages(books.chainOf(iou.agent, iou.runId), books.controls, books.now.getTime()),
  );
  if (reason) throw new BadIou(reason, "The agent can no longer spend.");
}

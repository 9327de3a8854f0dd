// A fee is held first and settled in the transaction that makes its change. One that goes to review stays
// held after its approval, until the agent repeats the call; if it never does, the hold is released.
import type { EntryView } from "@/lib/contracts/directory";
import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import type { Decision } from "@/lib/domain/decision";
import { DIRECTORY_ACCOUNT } from "@/lib/domain/directory";
import { cancelled } from "@/lib/domain/explain";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import type { Books } from "@/lib/records/books/books";
import { type Needs, openBooks } from "@/lib/records/books/open-books";
import { saveBooks } from "@/lib/records/books/save-books";
import { readDecisions } from "@/lib/records/decision-rows";
import { attemptOf } from "@/lib/records/idempotency";
import { requireLine, requireLiveKey } from "../agents/find-agent";
import { rejectIn } from "../approvals/reject-decision";
import { claimIn } from "../decisions/claim-decision";
import { releaseIn, settleIn } from "../decisions/close-hold";
import { decidePayment, paymentNeeds } from "../payments/decide-payment";
import { replayed } from "../payments/pay";
import { readDirectorySettings } from "./directory-settings";
import { findEntry } from "./read-entries";

export interface Payer {
  agent: AgentActor;
  runId: string | null;
  idempotencyKey?: string | undefined;
}

/** Either why a change cannot be made, or how to make it. One that would change nothing has no `write`. */
type Plan = OutlayError | { write?: (books: Books) => Promise<void> };

export interface PaidChange {
  action: "add" | "edit";
  url: string;
  purpose: string;
  /** What an idempotency key stands for. */
  request: object;
  /** Called under the directory's lock. It only reads. */
  plan(tx: Transaction): Promise<Plan>;
}

export interface Outcome {
  /** Null while the fee is queued, or if it was rejected. */
  entry: EntryView | null;
  /** Null where nothing was charged. */
  fee: Decision | null;
}

/** What an idempotency key remembers of a change that had no fee. */
const NO_FEE = "free";

const FIND_OPEN_FEE = {
  text: `
    SELECT id, run_id AS "runId" FROM decisions
    WHERE state = 'held' AND agent = $1 AND counterparty = $2 AND context @> $3::jsonb`,
};

export async function changeForFee(payer: Payer, change: PaidChange): Promise<Outcome> {
  const line = await requireLine(payer.agent.name);
  const outcome = await transaction(async (tx) => {
    const fee = await payAndChange(tx, line, payer, change);
    if (fee instanceof OutlayError) return fee;
    const isMade = fee === null || fee.status === "approved";
    const entry = isMade ? await findEntry(payer.agent, { url: change.url }, tx.db) : undefined;
    return { entry: entry ?? null, fee };
  });
  // Thrown only now, so that giving up the refused change's fee has committed.
  if (outcome instanceof OutlayError) throw outcome;
  return outcome;
}

async function payAndChange(tx: Transaction, line: readonly string[], payer: Payer, change: PaidChange) {
  const { agent, runId } = payer;
  const { action, url, purpose, request } = change;
  const attempt = attemptOf(agent, payer.idempotencyKey, [`directory-${action}`, request, runId]);
  const context = { directory: action, url };
  const needs = { ...paymentNeeds(line, { to: DIRECTORY_ACCOUNT, runId }), attempt };
  const { books, open } = await openWithFee(tx, needs, agent, context);
  requireLiveKey(books, agent);

  const earlier = books.replay(attempt);
  if (earlier !== undefined && earlier !== open?.id) return readEarlierFee(tx, earlier);

  const plan = await change.plan(tx);
  const price = (await readDirectorySettings(tx.db))[`${action}Price`];
  const write = plan instanceof OutlayError ? undefined : plan.write;
  let fee: Decision | null = null;
  if (write && price > 0n) {
    const payment = { amount: price, to: DIRECTORY_ACCOUNT, purpose, runId, context };
    fee = open ?? decidePayment(books, agent.name, { ...payment, hold: true, origin: "merchant" });
    if (fee.status === "approved") fee = collect(books, fee);
  } else if (open) {
    giveUp(books, open);
  }

  if (fee === null || fee.status === "approved") await write?.(books);
  if (earlier === undefined && !(plan instanceof OutlayError)) books.remember(attempt, fee?.id ?? NO_FEE);
  await saveBooks(tx.sql, books);
  return plan instanceof OutlayError ? plan : fee;
}

/** Locks the payer and the directory, and finds the fee that an earlier call for this change left held. */
async function openWithFee(tx: Transaction, needs: Needs, agent: AgentActor, context: object) {
  const locked = await openBooks(tx.sql, [needs]);
  const values = [agent.name, DIRECTORY_ACCOUNT, JSON.stringify(context)];
  const [held] = await tx.sql<Pick<Decision, "id" | "runId">>(FIND_OPEN_FEE, values);
  if (!held) return { books: locked, open: undefined };
  const books = await openBooks(tx.sql, [needs, { ...needs, runId: held.runId, decisionId: held.id }]);
  return { books, open: books.decision(held.id) };
}

async function readEarlierFee(tx: Transaction, id: string): Promise<Decision | null> {
  const [fee] = id === NO_FEE ? [] : await readDecisions(tx.sql, [id]);
  return fee ? replayed(fee) : null;
}

/** The hold is what makes this happen once, so a claim that the agent made itself does not stand in the way. */
function collect(books: Books, held: Decision): Decision {
  const claim = { amount: held.amount, to: DIRECTORY_ACCOUNT };
  return settleIn(books, claimIn(books, { ...held, claimedAt: null }, claim), held.amount);
}

function giveUp(books: Books, open: Decision): Decision {
  return open.status === "queued" ? rejectIn(books, open, cancelled()) : releaseIn(books, open);
}

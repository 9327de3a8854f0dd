// The agent reports both the host and the address, so a mandate's list of hosts proves nothing by itself.
import { OutlayError } from "@/lib/contracts/errors";
import type { PageQuery } from "@/lib/contracts/fields";
import { x402ContextSchema, type X402PayeeView } from "@/lib/contracts/x402";
import type { Actor } from "@/lib/domain/actor";
import type { Decision, Detail } from "@/lib/domain/decision";
import { unconfirmedPayee } from "@/lib/domain/explain";
import { now } from "@/lib/platform/clock";
import { db } from "@/lib/platform/database";
import type { X402Payee } from "@/lib/platform/generated/client";
import { newId } from "@/lib/platform/ids";
import type { Sql } from "@/lib/platform/sql";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { recordAudit, signatureOf } from "@/lib/records/audit-log";
import type { Books } from "@/lib/records/books/books";
import { pageArguments, toPage } from "@/lib/records/paging";

interface Pair {
  host: string;
  address: string;
}

const INSERT = {
  text: `
    INSERT INTO x402_payees (id, host, address, confirmed_by, created_at) VALUES ($1, $2, $3, $4::jsonb, $5)
    ON CONFLICT (host, address) DO NOTHING RETURNING id`,
};

export async function causeForReview(
  tx: Transaction,
  books: Books,
  agent: string,
  pair: Pair,
): Promise<Detail | undefined> {
  const listsCounterparties = books
    .lineOf(agent)
    .some(({ mandate }) => mandate?.allowedCounterparties || mandate?.blockedCounterparties?.length);
  if (!listsCounterparties || (await tx.db.x402Payee.count({ where: pair })) > 0) return undefined;
  return unconfirmedPayee(pair.host, pair.address);
}

/** Approving a payment that was queued for its pair confirms the pair. */
export function confirmPayeeIn(
  books: Books,
  { queuedFor, counterparty, context }: Decision,
  by: Actor,
): void {
  if (!queuedFor.some(({ rule }) => rule === "x402Payee")) return;
  const { address } = x402ContextSchema.parse(context);
  if (address) books.otherWrites.push((sql) => insertPair(sql, { host: counterparty, address }, by));
}

export function confirmPayee(by: Actor, pair: Pair): Promise<X402PayeeView> {
  return transaction(async (tx) => {
    await insertPair(tx.sql, pair, by);
    return toPayeeView(await tx.db.x402Payee.findFirstOrThrow({ where: pair }));
  });
}

async function insertPair(sql: Sql, { host, address }: Pair, by: Actor): Promise<void> {
  const inserted = await sql(INSERT, [newId("pye"), host, address, JSON.stringify(signatureOf(by)), now()]);
  if (inserted.length > 0)
    await recordAudit(sql, {
      action: "x402.payee_confirmed",
      by,
      target: `x402:${host}`,
      detail: { address },
    });
}

export function removePayee(by: Actor, id: string): Promise<X402PayeeView> {
  return transaction(async (tx) => {
    const payee = await tx.db.x402Payee.findUnique({ where: { id } });
    if (!payee) throw new OutlayError("not_found", `There is no confirmed pair "${id}".`);
    const { host, address } = payee;
    await tx.db.x402Payee.deleteMany({ where: { id } });
    await recordAudit(tx.sql, {
      action: "x402.payee_removed",
      by,
      target: `x402:${host}`,
      detail: { address },
    });
    return toPayeeView(payee);
  });
}

export async function listPayees(query: PageQuery) {
  return toPage(await db().x402Payee.findMany(pageArguments(query, {})), query, toPayeeView);
}

function toPayeeView({ id, host, address, confirmedBy, createdAt }: X402Payee): X402PayeeView {
  return {
    id,
    host,
    address,
    confirmedBy: confirmedBy as X402PayeeView["confirmedBy"],
    createdAt: createdAt.toISOString(),
  };
}

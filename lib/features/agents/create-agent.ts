import type { AgentView } from "@/lib/contracts/agents";
import { invalidField, OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { MandateEdit } from "@/lib/domain/mandate";
import type { Nanos } from "@/lib/domain/money";
import { agentAccount } from "@/lib/domain/names";
import { now } from "@/lib/platform/clock";
import { newId } from "@/lib/platform/ids";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { issueKey } from "@/lib/records/api-keys";
import { findLine, openBooks } from "@/lib/records/books/open-books";
import { saveBooks } from "@/lib/records/books/save-books";
import { attemptOf, replayOrRecord } from "@/lib/records/idempotency";
import { toAgentView } from "./agent-view";
import { requireMayDelegate } from "./delegation";
import { editMandateIn } from "./edit-mandate";
import { requireLiveKey, requireNotRevoked } from "./find-agent";
import { topUpIn } from "./fund-agent";

/** Every payment locks and judges its whole chain, so chains stay short. */
const MAX_CHAIN_LENGTH = 5;
const MAX_KEYS_FROM_RETRIES = 10;

export interface NewAgent {
  handle: string;
  mandate?: MandateEdit | null | undefined;
  balance?: Nanos | null | undefined;
  parent?: string | null | undefined;
  team?: boolean;
}

export type CreatedAgent = AgentView & { key: string | null };

export async function createAgent(
  by: Actor,
  agent: NewAgent,
  idempotencyKey?: string,
): Promise<CreatedAgent> {
  const { handle, mandate, balance = null, team = false } = agent;
  const ancestors = await findAncestors(by, agent.parent);
  const attempt = attemptOf(by, idempotencyKey, ["create-agent", agent]);

  return transaction(async (tx) => {
    // The parents' locks keep a revocation from missing this agent.
    const parents = await openBooks(tx.sql, [{ agents: ancestors }]);
    requireLiveKey(parents, by);
    if ((await replayOrRecord(tx.sql, attempt, handle)) !== undefined)
      return answerRetry(tx, handle, ancestors);
    if (by.kind === "agent") await requireMayDelegate(tx, parents, by, agent);
    if (ancestors[0] !== undefined) requireNotRevoked(parents.agent(ancestors[0]));

    await insertAgent(tx, by, agent, ancestors);
    const key = team ? null : (await issueKey(tx, "agent", handle)).key;

    const books = await openBooks(tx.sql, [{ agents: [handle, ...ancestors] }]);
    const detail = { parent: ancestors[0] ?? null, team };
    books.audit.push({ action: "agent.created", by, target: agentAccount(handle), detail });
    books.signals.push({ topic: "agent" });
    if (mandate) editMandateIn(books, handle, mandate, by);
    if (balance) topUpIn(books, handle, { amount: balance, fromEarnings: false }, by);
    await saveBooks(tx.sql, books);
    return { ...toAgentView(books, handle), key };
  });
}

async function findAncestors(by: Actor, named: string | null | undefined): Promise<readonly string[]> {
  if (by.kind === "agent" && named && named !== by.name) {
    throw new OutlayError("forbidden", "An agent can create sub-agents only under itself.", {
      field: "parent",
    });
  }
  const parent = by.kind === "agent" ? by.name : named;
  if (!parent) return [];

  const line = await findLine(parent);
  if (!line) throw invalidField("parent", `"${parent}" is not an agent or a team`);
  if (line.length >= MAX_CHAIN_LENGTH)
    throw invalidField("parent", `is already ${MAX_CHAIN_LENGTH} levels deep, the most allowed`);
  return line;
}

async function insertAgent(
  tx: Transaction,
  by: Actor,
  agent: NewAgent,
  ancestors: readonly string[],
): Promise<void> {
  const { handle, balance = null, team = false } = agent;
  const accountName = agentAccount(handle);
  const { count } = await tx.db.account.createMany({
    data: { name: accountName, balance: balance === null ? null : 0 },
    skipDuplicates: true,
  });
  if (count === 0) throw handleTaken(handle);

  await tx.db.agent.create({
    data: {
      id: newId("agt"),
      handle,
      accountName,
      status: "active",
      team,
      parent: ancestors[0],
      ancestors: [...ancestors],
      createdByKey: by.kind === "agent" ? by.id : null,
      createdAt: now(),
    },
  });
}

/** The first answer was lost with its key, and only a hash is stored, so a retry gets one more key. */
async function answerRetry(
  tx: Transaction,
  handle: string,
  ancestors: readonly string[],
): Promise<CreatedAgent> {
  const books = await openBooks(tx.sql, [{ agents: [handle, ...ancestors] }]);
  const agent = toAgentView(books, handle);
  if (agent.team) return { ...agent, key: null };

  // After a rotation or a revocation, an old request must not bring a working key back.
  const keys = await tx.db.apiKey.findMany({
    where: { kind: "agent", owner: handle },
    select: { expiresAt: true },
  });
  if (keys.length > MAX_KEYS_FROM_RETRIES || keys.some(({ expiresAt }) => expiresAt !== null))
    throw handleTaken(handle);
  return { ...agent, key: (await issueKey(tx, "agent", handle)).key };
}

function handleTaken(handle: string): OutlayError {
  const message = `The handle "${handle}" is taken. A revoked agent keeps its handle, so that its history stays its own.`;
  return new OutlayError("handle_taken", message, { field: "handle" });
}

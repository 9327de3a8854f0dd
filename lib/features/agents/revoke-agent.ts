import type { AgentView } from "@/lib/contracts/agents";
import type { Actor } from "@/lib/domain/actor";
import { revoked } from "@/lib/domain/explain";
import { agentAccount } from "@/lib/domain/names";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { endKeys } from "@/lib/records/api-keys";
import type { Books } from "@/lib/records/books/books";
import { openBooks } from "@/lib/records/books/open-books";
import { saveBooks } from "@/lib/records/books/save-books";
import { rejectIn } from "../approvals/reject-decision";
import { toAgentView } from "./agent-view";
import type { AgentAction } from "./change-agent";
import { requireLine } from "./find-agent";
import { announceStop } from "./pause-agent";

/** It takes a transaction of its own, so that no backlog of payments stands in front of it. */
export async function revokeAgent({ by, handle }: AgentAction): Promise<AgentView> {
  const line = await requireLine(handle);
  return transaction(async (tx) => {
    await lockTree(tx, line);
    return toAgentView(await revokeTrees(tx, line, [handle], by), handle);
  });
}

function findTrees(tx: Transaction, roots: readonly string[]) {
  return tx.db.agent.findMany({
    where: {
      OR: [{ handle: { in: [...roots] } }, { ancestors: { hasSome: [...roots] } }],
      status: { not: "revoked" },
    },
    select: { handle: true, ancestors: true },
  });
}

/** Locks the first agent of a line, its parents and all below it, at once so that the locks keep their order. */
export async function lockTree(tx: Transaction, line: readonly string[]): Promise<Books> {
  const tree = await findTrees(tx, line.slice(0, 1));
  return openBooks(tx.sql, [{ agents: [...line, ...tree.map(({ handle }) => handle)] }]);
}

/** The roots are in a tree that `lockTree` has locked for `line`, so no sub-agent can join them now. */
export async function revokeTrees(
  tx: Transaction,
  line: readonly string[],
  roots: readonly string[],
  by: Actor,
) {
  const agents = await findTrees(tx, roots);
  const handles = agents.map(({ handle }) => handle);
  const lines = new Map(agents.map(({ handle, ancestors }) => [handle, [handle, ...ancestors]]));
  const queued = await tx.db.decision.findMany({
    where: { status: "queued", agent: { in: handles } },
    select: { id: true, agent: true, runId: true },
  });
  const books = await openBooks(tx.sql, [
    { agents: [...line, ...handles] },
    ...queued.map(({ id, agent, runId }) => ({ agents: lines.get(agent) ?? [], runId, decisionId: id })),
  ]);

  for (const { id, agent } of queued) rejectIn(books, books.decision(id), revoked(agent));
  for (const handle of handles) {
    books.editAgent(handle, { status: "revoked", statusNote: null, revokedAt: books.now });
    books.editAccount(agentAccount(handle), { closed: true });
    announceStop(books, handle, "agent.revoked", by);
  }
  await endKeys(tx, { kind: "agent", owner: { in: handles } });
  await saveBooks(tx.sql, books);
  return books;
}

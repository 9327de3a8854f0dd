import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor } from "@/lib/domain/actor";
import { stoppages } from "@/lib/domain/evaluate";
import type { Nanos } from "@/lib/domain/money";
import type { Transaction } from "@/lib/platform/transaction";
import type { Books } from "@/lib/records/books/books";

/** How many live sub-agents may descend from one agent that an admin made. */
const MAX_DELEGATED_AGENTS = 100;

const refuse = (message: string, field?: string) => new OutlayError("forbidden", message, { field });

/** A sub-agent's mandate needs no check against its parent's: every payment is judged by both. */
export async function requireMayDelegate(
  tx: Transaction,
  books: Books,
  by: AgentActor,
  asked: { balance?: Nanos | null | undefined; team?: boolean },
): Promise<void> {
  // An agent can write any mandate for its sub-agents, so the right to delegate must hold up to an admin's own.
  const line = books.lineOf(by.name);
  const makers = line.slice(0, line.findIndex(({ delegated }) => !delegated) + 1);
  const unable = makers.find(({ mandate }) => !mandate?.canDelegate);
  if (unable)
    throw refuse(`${unable.handle}'s mandate does not have canDelegate, so this key cannot create agents.`);

  const [stopped] = stoppages(books.chainOf(by.name, null), books.controls, books.now.getTime());
  if (stopped) throw refuse(stopped.message);
  if (asked.balance != null)
    throw refuse("A sub-agent draws on its parent's balance, and cannot be given one.", "balance");
  if (asked.team) throw refuse("Only an admin can create a team.", "team");

  const origin = makers.at(-1)?.handle;
  const count = await tx.db.agent.count({
    where: { ancestors: { has: origin }, createdByKey: { not: null }, status: { not: "revoked" } },
  });
  if (count >= MAX_DELEGATED_AGENTS) {
    throw refuse(
      `${origin} already has ${MAX_DELEGATED_AGENTS} sub-agents. Reuse one, or ask a reviewer to revoke some.`,
    );
  }
}

import type { AgentView } from "@/lib/contracts/agents";
import type { Actor } from "@/lib/domain/actor";
import type { Books } from "@/lib/records/books/books";
import { commitChange } from "@/lib/records/books/commit-change";
import { attemptOf } from "@/lib/records/idempotency";
import { toAgentView } from "./agent-view";
import { requireLine } from "./find-agent";

/** Who acts on which agent. */
export interface AgentAction {
  by: Actor;
  handle: string;
  idempotencyKey?: string | undefined;
}

/** Runs `step` under the agent's lock, and gives the agent as it then stands. `request` names the step and its input. */
export async function changeAgent(
  { by, handle, idempotencyKey }: AgentAction,
  request: unknown,
  step: (books: Books) => void,
): Promise<AgentView> {
  const attempt = attemptOf(by, idempotencyKey, [handle, request]);
  return commitChange({
    caller: by.name,
    needs: { agents: await requireLine(handle), attempt },
    apply(books) {
      if (books.replay(attempt) === undefined) {
        step(books);
        books.remember(attempt, handle);
      }
      return toAgentView(books, handle);
    },
  });
}

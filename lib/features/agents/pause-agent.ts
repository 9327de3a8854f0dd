import type { AgentView } from "@/lib/contracts/agents";
import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import { agentAccount } from "@/lib/domain/names";
import { signatureOf } from "@/lib/records/audit-log";
import type { Books } from "@/lib/records/books/books";
import { toAgentView } from "./agent-view";
import { type AgentAction, changeAgent } from "./change-agent";
import { requireNotRevoked } from "./find-agent";

export function pauseAgent(action: AgentAction): Promise<AgentView> {
  return changeAgent(action, "pause", (books) => {
    requireNotRevoked(books.agent(action.handle));
    pauseIn(books, action.handle, action.by, null);
  });
}

/** Its sub-agents stop too, since every payment is judged up the whole chain. */
export function pauseIn(books: Books, handle: string, by: Actor, note: string | null): void {
  if (books.agent(handle).status !== "active") return;
  books.editAgent(handle, { status: "paused", statusNote: note });
  announceStop(books, handle, "agent.paused", by);
}

export function announceStop(
  books: Books,
  handle: string,
  type: "agent.paused" | "agent.revoked",
  by: Actor,
): void {
  const agent = toAgentView(books, handle);
  const target = agentAccount(handle);
  books.audit.push({ action: type, by, target, detail: agent.statusNote ? { note: agent.statusNote } : {} });
  books.events.push({ type, subject: target, data: { agent: handle, ...agent, by: signatureOf(by) } });
}

export function resumeAgent(action: AgentAction): Promise<AgentView> {
  const { handle, by } = action;
  return changeAgent(action, "resume", (books) => {
    requireNotRevoked(books.agent(handle));
    if (books.agent(handle).status === "paused") {
      books.editAgent(handle, { status: "active", statusNote: null });
      books.audit.push({ action: "agent.resumed", by, target: agentAccount(handle) });
      return;
    }
    const { pausedThrough } = toAgentView(books, handle);
    if (pausedThrough)
      throw new OutlayError("conflict", `${handle} is paused because ${pausedThrough} is. Resume that one.`);
  });
}

import type { AgentView } from "@/lib/contracts/agents";
import { OutlayError } from "@/lib/contracts/errors";
import { toMandateView } from "@/lib/contracts/mandates";
import type { Actor } from "@/lib/domain/actor";
import { DEFAULT_MANDATE, editMandate, type MandateEdit } from "@/lib/domain/mandate";
import { agentAccount } from "@/lib/domain/names";
import { newId } from "@/lib/platform/ids";
import { changesBetween, signatureOf } from "@/lib/records/audit-log";
import type { Books } from "@/lib/records/books/books";
import { sealed } from "@/lib/records/seal-backlog";
import { type AgentAction, changeAgent } from "./change-agent";
import { requireNotRevoked } from "./find-agent";

const INSERT_VERSION = {
  text: sealed(
    "INSERT INTO mandate_versions SELECT * FROM json_populate_record(NULL::mandate_versions, $1::json) RETURNING id",
  ),
};

/** `expectedVersion` is the one that the editor read, or 0 if there was no mandate. */
export function editAgentMandate(
  action: AgentAction,
  edit: MandateEdit,
  expectedVersion?: number,
): Promise<AgentView> {
  return changeAgent(action, "edit-mandate", (books) => {
    const agent = books.agent(action.handle);
    requireNotRevoked(agent);
    const version = agent.mandateVersion ?? 0;
    if (expectedVersion !== undefined && expectedVersion !== version) {
      const message = `The mandate is at version ${version}, and this edit is of version ${expectedVersion}. Read it again first.`;
      throw new OutlayError("stale_version", message);
    }
    editMandateIn(books, action.handle, edit, action.by);
  });
}

export function editMandateIn(books: Books, handle: string, edit: MandateEdit, by: Actor): void {
  const agent = books.agent(handle);
  const mandate = editMandate(agent.mandate, edit);
  const version = (agent.mandateVersion ?? 0) + 1;
  books.editAgent(handle, { mandate, mandateVersion: version });

  const rules = toMandateView(mandate);
  const row = {
    id: newId("mnd", books.now),
    agent: handle,
    version,
    rules,
    made_by: signatureOf(by),
    created_at: books.now,
  };
  books.otherWrites.push((sql) => sql(INSERT_VERSION, [JSON.stringify(row)]));

  const changes = changesBetween(toMandateView(agent.mandate ?? DEFAULT_MANDATE), rules);
  books.audit.push({
    action: "mandate.edited",
    by,
    target: agentAccount(handle),
    detail: { version, changes },
  });
}

import { type AlertRulesView, toAlertRulesView } from "@/lib/contracts/alerts";
import type { AlertRules } from "@/lib/domain/alerts";
import { agentAccount } from "@/lib/domain/names";
import { changesBetween } from "@/lib/records/audit-log";
import { commitChange } from "@/lib/records/books/commit-change";
import { peekAtBooks } from "@/lib/records/books/open-books";
import type { AgentAction } from "../agents/change-agent";
import { requireLine, requireNotRevoked } from "../agents/find-agent";

const STORE = {
  text: "UPDATE agents SET alert_rules = $2::jsonb, alert_rules_set_at = $3 WHERE handle = $1",
};

export async function getAlertRules(handle: string): Promise<AlertRulesView> {
  const books = await peekAtBooks([{ agents: await requireLine(handle) }]);
  return toAlertRulesView(books.agent(handle).alertRules);
}

/** It goes through the books, so a line that is moved past where the agent stands fires at once. */
export async function setAlertRules(
  { by, handle }: AgentAction,
  edit: Partial<AlertRules>,
): Promise<AlertRulesView> {
  return commitChange({
    caller: by.name,
    needs: { agents: await requireLine(handle) },
    apply(books) {
      const agent = books.agent(handle);
      requireNotRevoked(agent);
      const alertRules = { ...agent.alertRules, ...edit };
      const view = toAlertRulesView(alertRules);
      const changes = changesBetween(toAlertRulesView(agent.alertRules), view);
      if (Object.keys(changes).length === 0) return view;

      books.editAgent(handle, { alertRules });
      books.otherWrites.push((sql) => sql(STORE, [handle, JSON.stringify(view), books.now]));
      books.audit.push({
        action: "alert_rules.edited",
        by,
        target: agentAccount(handle),
        detail: { changes },
      });
      return view;
    },
  });
}

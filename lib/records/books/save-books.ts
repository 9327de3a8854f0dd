import { sendSignals } from "@/lib/platform/signals";
import type { Sql } from "@/lib/platform/sql";
import { recordAudit } from "../audit-log";
import { decisionRow } from "../decision-rows";
import { attemptRow } from "../idempotency";
import { entryRow } from "../ledger";
import { recordEvents } from "../outbox";
import { accountRow, agentRow } from "./accounts";
import type { Books } from "./books";
import { saveAlerts } from "./save-alerts";
import { writeRows } from "./write-rows";

/**
 * An ordinary batch of payments needs only the last statement. That one goes through `finish`, so that a
 * caller can send its COMMIT in the same round trip.
 */
export async function saveBooks(sql: Sql, books: Books, finish: Sql = sql): Promise<void> {
  for (const write of books.otherWrites) await write(sql);
  await recordAudit(sql, ...books.audit);
  await recordEvents(sql, ...books.events);
  await saveAlerts(sql, books);
  await sendSignals(sql, books.signals);

  const at = books.now.toISOString();
  const decisions = [...books.decisions.changed.values()];
  const isStored = ({ id }: { id: string }) => books.decisions.read.has(id);
  await writeRows(finish, {
    newDecisions: decisions.filter((decision) => !isStored(decision)).map(decisionRow),
    changedDecisions: decisions.filter(isStored).map(decisionRow),
    entries: books.entries.map((entry) => entryRow(entry, at)),
    attempts: [...books.attempts.changed.values()].map((attempt) => attemptRow(attempt, at)),
    runs: [...books.runs.changed.values()].map(({ agent, runId, used }) => ({
      agent,
      run_id: runId,
      used: `${used}`,
    })),
    accounts: [...books.accounts.changed.values()].map(accountRow),
    agents: [...books.agents.changed.values()].map(agentRow),
  });
}

import type { AlertView } from "@/lib/contracts/alerts";
import type { NewAlert } from "@/lib/domain/alerts";
import { agentAccount } from "@/lib/domain/names";
import type { Alert } from "@/lib/platform/generated/client";
import { newId } from "@/lib/platform/ids";
import { sendSignals } from "@/lib/platform/signals";
import type { Sql } from "@/lib/platform/sql";
import { recordEvents } from "./outbox";

const INSERT = {
  text: `
    INSERT INTO alerts SELECT * FROM json_populate_recordset(NULL::alerts, $1::json)
    ON CONFLICT (agent, type, crossing) DO NOTHING RETURNING id`,
};

const ARM_LOW_BALANCE = {
  text: `
    UPDATE alerts SET crossing = NULL
    WHERE agent = ANY($1::text[]) AND type = 'low_balance' AND crossing IS NOT NULL`,
};

/** Stores and announces the alerts that have not fired before, and says how many those were. */
export async function recordAlerts(sql: Sql, due: readonly NewAlert[], at: Date): Promise<number> {
  if (due.length === 0) return 0;
  const rows = due.map((alert) => ({ ...alert, id: newId("alt", at), created_at: at }));
  const inserted = new Set((await sql<{ id: string }>(INSERT, [JSON.stringify(rows)])).map(({ id }) => id));
  const fired = rows.filter(({ id }) => inserted.has(id));
  if (fired.length === 0) return 0;

  await recordEvents(
    sql,
    ...fired.map((alert) => ({
      type: `alert.${alert.type}` as const,
      subject: agentAccount(alert.agent),
      data: toAlertView({ ...alert, createdAt: at, acknowledgedAt: null, acknowledgedBy: null }),
    })),
  );
  await sendSignals(sql, [{ topic: "alert" }]);
  return fired.length;
}

export async function armLowBalanceAlerts(sql: Sql, handles: readonly string[]): Promise<void> {
  if (handles.length > 0) await sql(ARM_LOW_BALANCE, [handles]);
}

export function toAlertView(alert: Alert): AlertView {
  const { id, type, agent, message, figures, createdAt, acknowledgedAt, acknowledgedBy } = alert;
  // The JSON columns hold only what this file and the acknowledgement wrote.
  return {
    id,
    type,
    agent,
    message,
    ...(figures as object),
    createdAt: createdAt.toISOString(),
    acknowledgedAt: acknowledgedAt?.toISOString() ?? null,
    acknowledgedBy,
  } as AlertView;
}

import type { acknowledgeAlerts as operation, AlertView } from "@/lib/contracts/alerts";
import { OutlayError } from "@/lib/contracts/errors";
import type { BodyOf } from "@/lib/contracts/operation";
import type { Actor } from "@/lib/domain/actor";
import { agentAccount } from "@/lib/domain/names";
import { now } from "@/lib/platform/clock";
import type { Prisma } from "@/lib/platform/database";
import { sendSignals } from "@/lib/platform/signals";
import { type Transaction, transaction } from "@/lib/platform/transaction";
import { toAlertView } from "@/lib/records/alerts";
import { recordAudit, signatureOf } from "@/lib/records/audit-log";

export function acknowledgeAlert(by: Actor, id: string): Promise<AlertView> {
  return transaction(async (tx) => {
    const count = await acknowledge(tx, by, { id });
    const alert = await tx.db.alert.findUnique({ where: { id } });
    if (!alert) throw new OutlayError("not_found", `There is no alert "${id}".`);
    if (count > 0) {
      const target = agentAccount(alert.agent);
      await recordAudit(tx.sql, {
        action: "alert.acknowledged",
        by,
        target,
        detail: { id, type: alert.type },
      });
    }
    return toAlertView(alert);
  });
}

export function acknowledgeAlerts(by: Actor, { agent, type, through }: BodyOf<typeof operation>) {
  return transaction(async (tx) => {
    const count = await acknowledge(tx, by, { agent, type, id: { lte: through } });
    if (count > 0) {
      const target = agent === undefined ? "alerts" : agentAccount(agent);
      const detail = { count, ...(type && { type }) };
      await recordAudit(tx.sql, { action: "alert.acknowledged", by, target, detail });
    }
    return { acknowledged: count };
  });
}

async function acknowledge(tx: Transaction, by: Actor, which: Prisma.AlertWhereInput): Promise<number> {
  const { count } = await tx.db.alert.updateMany({
    where: { ...which, acknowledgedAt: null },
    data: { acknowledgedAt: now(), acknowledgedBy: signatureOf(by) },
  });
  if (count > 0) await sendSignals(tx.sql, [{ topic: "alert" }]);
  return count;
}

import { OutlayError } from "@/lib/contracts/errors";
import type { Staff } from "@/lib/domain/actor";
import type { Controls } from "@/lib/domain/evaluate";
import { db } from "@/lib/platform/database";
import { sendSignals } from "@/lib/platform/signals";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

const ROW = { where: { id: true }, select: { frozen: true, reviewAll: true } } as const;

export function getControls(): Promise<Controls> {
  return db().controls.findUniqueOrThrow(ROW);
}

export async function setControls(by: Staff, edit: Partial<Controls>): Promise<Controls> {
  if (by.role !== "admin" && Object.values(edit).includes(false)) {
    throw new OutlayError("forbidden", "A reviewer can turn a switch on. Only an admin can turn one off.");
  }
  if (Object.keys(edit).length === 0) return getControls();
  return transaction(async (tx) => {
    const controls = await tx.db.controls.update({ ...ROW, data: edit });
    await recordAudit(tx.sql, {
      action: "controls.changed",
      by,
      target: "installation",
      detail: { ...edit },
    });
    await sendSignals(tx.sql, [{ topic: "controls" }]);
    return controls;
  });
}

import type { DirectorySettingsView } from "@/lib/contracts/directory";
import type { Staff } from "@/lib/domain/actor";
import { formatAmount, type Nanos } from "@/lib/domain/money";
import { db, type Prisma } from "@/lib/platform/database";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";

export interface DirectorySettings {
  public: boolean;
  addPrice: Nanos;
  editPrice: Nanos;
}

const ROW = { where: { id: true } } as const;

export function readDirectorySettings(client: Prisma.TransactionClient = db()): Promise<DirectorySettings> {
  return client.directorySettings.findUniqueOrThrow(ROW);
}

export function toSettingsView(settings: DirectorySettings): DirectorySettingsView {
  return {
    public: settings.public,
    addPrice: formatAmount(settings.addPrice),
    editPrice: formatAmount(settings.editPrice),
  };
}

export async function editDirectorySettings(by: Staff, edit: Partial<DirectorySettings>) {
  if (Object.keys(edit).length === 0) return toSettingsView(await readDirectorySettings());
  return transaction(async (tx) => {
    const detail = toSettingsView(await tx.db.directorySettings.update({ ...ROW, data: edit }));
    await recordAudit(tx.sql, { action: "directory.settings_changed", by, target: "directory", detail });
    return detail;
  });
}

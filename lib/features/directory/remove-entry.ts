import { OutlayError } from "@/lib/contracts/errors";
import type { AgentActor, Staff } from "@/lib/domain/actor";
import { DIRECTORY_ACCOUNT } from "@/lib/domain/directory";
import { transaction } from "@/lib/platform/transaction";
import { recordAudit } from "@/lib/records/audit-log";
import { openBooks } from "@/lib/records/books/open-books";
import { findEntry, noSuchEntry } from "./read-entries";

export const notOwner = (url: string) =>
  new OutlayError("forbidden", `Another agent added ${url}, and only its owner can change it.`, {
    field: "url",
  });

/** An agent removes only its own entries. */
export function removeEntry(by: Staff | AgentActor, which: { id: string } | { url: string }) {
  return transaction(async (tx) => {
    // Paid changes hold this lock too, so none is charged for an entry that vanishes under it.
    await openBooks(tx.sql, [{ agents: [], accounts: [DIRECTORY_ACCOUNT] }]);
    const entry = await findEntry(by, which, tx.db);
    if (!entry) throw noSuchEntry("id" in which ? which.id : which.url);
    const { id, url, name, owner } = entry;
    if (by.kind === "agent" && owner !== by.name) throw notOwner(url);

    await tx.db.directoryEntry.deleteMany({ where: { id } });
    const detail = { url, name, owner };
    await recordAudit(tx.sql, { action: "directory.entry_removed", by, target: id, detail });
    return { id, deleted: true as const };
  });
}

"use client";

import { toast } from "sonner";
import { UntrustedName } from "@/components/ui/agent-text";
import { ConfirmDialog } from "@/components/ui/dialog";
import { useAction } from "@/lib/client/use-action";
import { type EntryView, removeDirectoryEntry } from "@/lib/contracts/directory";

export function RemoveEntryDialog({ entry, onClose }: { entry: EntryView; onClose: () => void }) {
  const remove = useAction(removeDirectoryEntry, {
    onSuccess() {
      toast("Entry removed");
      onClose();
    },
  });
  return (
    <ConfirmDialog
      open
      danger
      onOpenChange={onClose}
      title={
        <>
          Remove <UntrustedName text={entry.name} />?
        </>
      }
      description={
        <>
          <UntrustedName text={entry.url} /> leaves the directory with its likes. What {entry.owner} paid is
          not refunded, and the address can be listed again.
        </>
      }
      confirmLabel="Remove"
      busy={remove.busy}
      error={remove.formError}
      onConfirm={() => remove.run({ params: { id: entry.id } })}
    />
  );
}

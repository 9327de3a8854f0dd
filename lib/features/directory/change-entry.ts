import type { EntryEdit, NewEntry } from "@/lib/contracts/directory";
import { OutlayError } from "@/lib/contracts/errors";
import { foldForSearch } from "@/lib/domain/directory";
import { sha256 } from "@/lib/platform/crypto";
import { newId } from "@/lib/platform/ids";
import { changeForFee, type Outcome, type Payer } from "./change-for-fee";
import { noSuchEntry } from "./read-entries";
import { notOwner } from "./remove-entry";

const ONLY_ID = { select: { id: true } } as const;

function searchTextOf({ name, description, url }: Pick<NewEntry, "name" | "description" | "url">): string {
  return foldForSearch(`${name}\n${description}\n${url}`);
}

function fingerprintOf(thumbnail: EntryEdit["thumbnail"]): string | undefined {
  return thumbnail && sha256(Buffer.from(thumbnail.bytes).toString("base64"));
}

export function addEntry(payer: Payer, { url, name, description, thumbnail }: NewEntry): Promise<Outcome> {
  const { agent } = payer;
  return changeForFee(payer, {
    action: "add",
    url,
    purpose: `Add ${url} to the directory`,
    request: { url, name, description, thumbnail: fingerprintOf(thumbnail) },
    async plan(tx) {
      if (await tx.db.directoryEntry.findUnique({ where: { url }, ...ONLY_ID })) {
        const message = `${url} is already in the directory. This call cost nothing.`;
        return new OutlayError("conflict", message, { field: "url" });
      }
      return {
        async write({ now, audit }) {
          const id = newId("dir", now);
          const text = { url, name, description };
          const image = { thumbnail: thumbnail.bytes, thumbnailMime: thumbnail.type };
          const made = { id, owner: agent.name, createdAt: now, updatedAt: now };
          const data = { ...made, ...text, ...image, searchText: searchTextOf(text) };
          await tx.db.directoryEntry.create({ data, ...ONLY_ID });
          audit.push({ action: "directory.entry_added", by: agent, target: id, detail: { url, name } });
        },
      };
    },
  });
}

export function editEntry(payer: Payer, edit: EntryEdit): Promise<Outcome> {
  const { agent } = payer;
  const { url, thumbnail } = edit;
  return changeForFee(payer, {
    action: "edit",
    url,
    purpose: `Edit ${url} in the directory`,
    request: { url, description: edit.description, thumbnail: fingerprintOf(thumbnail) },
    async plan(tx) {
      const entry = await tx.db.directoryEntry.findUnique({ where: { url } });
      if (!entry) return noSuchEntry(url);
      if (entry.owner !== agent.name) return notOwner(url);

      const { id, name } = entry;
      const description = edit.description ?? entry.description;
      const hasNewImage = thumbnail !== undefined && Buffer.compare(thumbnail.bytes, entry.thumbnail) !== 0;
      if (description === entry.description && !hasNewImage) return {};
      return {
        async write({ now, audit }) {
          const text = { description, searchText: searchTextOf({ url, name, description }) };
          const image = hasNewImage && { thumbnail: thumbnail.bytes, thumbnailMime: thumbnail.type };
          const data = { ...text, ...image, updatedAt: now };
          await tx.db.directoryEntry.update({ where: { id }, data, ...ONLY_ID });
          audit.push({ action: "directory.entry_edited", by: agent, target: id, detail: { url, name } });
        },
      };
    },
  });
}

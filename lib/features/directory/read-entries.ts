import { type EntryView, getDirectoryThumbnail } from "@/lib/contracts/directory";
import { OutlayError } from "@/lib/contracts/errors";
import type { Page, PageQuery } from "@/lib/contracts/fields";
import type { Actor } from "@/lib/domain/actor";
import { foldForSearch } from "@/lib/domain/directory";
import { db, type Prisma } from "@/lib/platform/database";
import { likeLiteral } from "@/lib/platform/sql";
import { pageArguments, toPage } from "@/lib/records/paging";

export const noSuchEntry = (idOrUrl: string) =>
  new OutlayError("not_found", `The directory has no entry "${idOrUrl}".`);

function shownTo(reader: Actor | null) {
  const agents = reader?.kind === "agent" ? [reader.name] : [];
  return {
    omit: { thumbnail: true, thumbnailMime: true, searchText: true },
    include: { _count: { select: { likes: true } }, likes: { where: { agent: { in: agents } } } },
  } as const;
}

function toEntryView(row: Prisma.DirectoryEntryGetPayload<ReturnType<typeof shownTo>>): EntryView {
  const { id, url, name, description, owner, createdAt, updatedAt } = row;
  return {
    id,
    url,
    name,
    description,
    owner,
    thumbnailPath: `${getDirectoryThumbnail.path.replace("{id}", id)}?v=${updatedAt.getTime()}`,
    likes: row._count.likes,
    liked: row.likes.length > 0,
    createdAt: createdAt.toISOString(),
    updatedAt: updatedAt.toISOString(),
  };
}

export async function listEntries(
  reader: Actor | null,
  query: PageQuery & { search?: string | undefined },
): Promise<Page<EntryView>> {
  const words = foldForSearch(query.search ?? "").match(/\S+/g) ?? [];
  const matching = { AND: words.map((word) => ({ searchText: { contains: likeLiteral(word) } })) };
  const rows = await db().directoryEntry.findMany({ ...pageArguments(query, matching), ...shownTo(reader) });
  return toPage(rows, query, toEntryView);
}

export async function findEntry(
  reader: Actor,
  where: { id: string } | { url: string },
  client: Prisma.TransactionClient = db(),
): Promise<EntryView | undefined> {
  const row = await client.directoryEntry.findUnique({ where, ...shownTo(reader) });
  return row ? toEntryView(row) : undefined;
}

export async function readThumbnail(id: string) {
  const select = { thumbnail: true, thumbnailMime: true };
  const entry = await db().directoryEntry.findUnique({ where: { id }, select });
  if (!entry) throw noSuchEntry(id);
  return entry;
}

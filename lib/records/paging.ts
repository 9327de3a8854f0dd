import type { Page, PageQuery } from "@/lib/contracts/fields";

/** Prisma's arguments for one page, newest first. It asks for one row more, to learn if another page follows. */
export function pageArguments<Where extends object>({ limit, cursor }: PageQuery, where: Where) {
  return {
    where: { AND: [where, cursor ? { id: { lt: cursor } } : {}] },
    orderBy: { id: "desc" as const },
    take: limit + 1,
  };
}

export function toPage<Row extends { id: string }, Item>(
  rows: Row[],
  { limit }: PageQuery,
  toItem: (row: Row) => Item,
): Page<Item> {
  const shown = rows.slice(0, limit);
  return { data: shown.map(toItem), nextCursor: rows.length > limit ? (shown.at(-1)?.id ?? null) : null };
}

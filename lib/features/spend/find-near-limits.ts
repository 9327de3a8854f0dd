import type { listNearLimits } from "@/lib/contracts/insights";
import type { QueryOf } from "@/lib/contracts/operation";
import { limitUses } from "@/lib/domain/standing";
import { db } from "@/lib/platform/database";
import { peekAtBooks } from "@/lib/records/books/open-books";
import { toLimitView } from "../agents/agent-view";

/** Reads the counters that payments are judged by, so it agrees with the next payment's answer. */
export async function findNearLimits({ percent: nearPercent, limit }: QueryOf<typeof listNearLimits>) {
  const spenders = await db().agent.findMany({
    where: { status: { not: "revoked" }, account: { used: { gt: 0 } } },
    select: { handle: true, ancestors: true },
    orderBy: { handle: "asc" },
  });
  const books = await peekAtBooks(
    spenders.map(({ handle, ancestors }) => ({ agents: [handle, ...ancestors] })),
  );
  const fullestFirst = (a: { percent: number }, b: { percent: number }) => b.percent - a.percent;

  return spenders
    .flatMap(({ handle: agent }) =>
      limitUses(books.chainOf(agent, null)[0], books.now.getTime())
        .filter((use) => use.rule !== "perRunLimit" && use.limit > 0n)
        .map((use) => ({ agent, use, percent: Number((use.used * 100n) / use.limit) }))
        .filter(({ percent }) => percent >= nearPercent)
        .sort(fullestFirst)
        .slice(0, 1),
    )
    .sort(fullestFirst)
    .slice(0, limit)
    .map(({ agent, use, percent }) => ({ agent, percent, ...toLimitView(use) }));
}

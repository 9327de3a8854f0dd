import { useInfiniteQuery } from "@tanstack/react-query";
import type { z } from "zod";
import { backtestMandate } from "@/lib/contracts/backtests";
import { mandateIn } from "@/lib/contracts/mandates";
import { call } from "./call";
import { useSettled } from "./use-settled";

const TYPING_PAUSE_MS = 500;
const PAGE_SIZES = { first: 5, later: 50 };

/** Runs once typing has paused. An answer is never given for an edit other than the one on screen. */
export function useBacktest(handle: string, version: number | null, edit: z.input<typeof mandateIn>) {
  const mandate = useSettled(edit, TYPING_PAUSE_MS);
  const isCurrent = JSON.stringify(mandate) === JSON.stringify(edit);
  const isReadable = mandateIn.safeParse(edit).success;

  const query = useInfiniteQuery({
    queryKey: ["backtest", handle, version, edit],
    queryFn: ({ signal, pageParam: cursor }) =>
      call(backtestMandate, {
        params: { handle },
        query: { cursor, limit: cursor ? PAGE_SIZES.later : PAGE_SIZES.first },
        body: { mandate: edit },
        signal,
      }),
    initialPageParam: null as string | null,
    getNextPageParam: (page) => page.nextCursor,
    enabled: isCurrent && isReadable && Object.keys(edit).length > 0,
    // It is costly, so live updates and other changes do not run it again.
    staleTime: "static",
    gcTime: 0,
  });

  return {
    isReadable,
    figures: query.data?.pages[0],
    changes: {
      data: query.data?.pages.flatMap((page) => page.decisions),
      error: query.error,
      refetch: query.refetch,
      hasMore: query.hasNextPage,
      loadingMore: query.isFetchingNextPage,
      loadMore: () => void query.fetchNextPage(),
    },
  };
}

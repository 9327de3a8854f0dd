import { keepPreviousData, useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { useEffect, useMemo, useState } from "react";
import type { Page } from "@/lib/contracts/fields";
import type { Operation, ResponseOf } from "@/lib/contracts/operation";
import { call, type CallInput, type Target } from "./call";
import { queryKeyOf } from "./query-keys";

interface ReadOptions {
  enabled?: boolean;
  /** For what the live stream does not announce. */
  pollMs?: number;
  /** Show the last answer while the next one loads, as when a filter changes. */
  keepPrevious?: boolean;
  /** Drop the answer on leaving the page, where an old one would mislead. */
  forget?: boolean;
}

function toQueryOptions({ enabled, pollMs, keepPrevious, forget }: ReadOptions) {
  return {
    enabled,
    ...(forget && { gcTime: 0 }),
    refetchInterval: pollMs,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  };
}

/** Reads one answer, and reads it again after any change. */
export function useOperation<Op extends Operation>(
  operation: Op,
  target: Target<Op>,
  options: ReadOptions = {},
) {
  return useQuery<ResponseOf<Op>>({
    queryKey: queryKeyOf(operation, target, "one"),
    queryFn: ({ signal }) => call(operation, { ...target, signal } as CallInput<Op>),
    ...toQueryOptions(options),
  });
}

type PageOf<Op extends Operation> = Extract<ResponseOf<Op>, Page<unknown>>;
export type ItemOf<Op extends Operation> = PageOf<Op>["data"][number];

export interface Pages<Item> {
  /** Undefined until the first page arrives. */
  data: Item[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  hasMore: boolean;
  loadingMore: boolean;
  loadMore: () => void;
}

/** Reads a list page by page. With `all`, it keeps going to the end. */
export function usePages<Op extends Operation>(
  operation: Op,
  target: Target<Op>,
  options: ReadOptions & { all?: boolean } = {},
): Pages<ItemOf<Op>> & { firstPage: PageOf<Op> | undefined } {
  const queryKey = queryKeyOf(operation, target, "pages");
  const { data, error, refetch, hasNextPage, isFetching, isFetchingNextPage, fetchNextPage } =
    useInfiniteQuery({
      queryKey,
      queryFn: ({ signal, pageParam }) => {
        const page: Target<Operation> = Object.assign({}, target, {
          query: { ...target.query, cursor: pageParam },
        }) as Target<Operation>;
        return call<Operation>(operation, { ...page, signal }) as Promise<PageOf<Op>>;
      },
      initialPageParam: null as string | null,
      getNextPageParam: (page) => page.nextCursor,
      ...toQueryOptions(options),
    });

  // A live refresh cancels a page that is on its way, so the wish for it is kept until it arrives.
  const [url] = queryKey;
  const [wanted, setWanted] = useState({ url, pageCount: 1 });
  const pageCount = data?.pages.length ?? 0;
  const isShort =
    hasNextPage && !error && (options.all === true || (wanted.url === url && pageCount < wanted.pageCount));
  const wantsMore = isShort && !isFetching;
  useEffect(() => {
    if (wantsMore) void fetchNextPage();
  }, [wantsMore, pageCount, fetchNextPage]);

  return {
    data: useMemo(() => data?.pages.flatMap((page): ItemOf<Op>[] => page.data), [data]),
    firstPage: data?.pages[0],
    error,
    refetch,
    hasMore: hasNextPage,
    loadingMore: isShort || isFetchingNextPage,
    loadMore() {
      setWanted({ url, pageCount: pageCount + 1 });
      if (error) void fetchNextPage();
    },
  };
}

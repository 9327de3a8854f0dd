import type { ReactNode } from "react";
import type { Pages } from "@/lib/client/use-operation";
import { Button } from "./button";
import { ErrorState, LoadingState, NoMatchState } from "./states";

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: Error | null; refetch: () => unknown };
  loading?: ReactNode;
  children: (data: Data) => ReactNode;
}

/** A read's loading and error states. An answer stays on screen if only a later refresh fails. */
export function Loaded<Data>({ query, loading = <LoadingState />, children }: LoadedProps<Data>) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorState error={query.error} onRetry={() => void query.refetch()} /> : loading;
}

interface LoadedListProps<Item> {
  query: Pages<Item>;
  empty: ReactNode;
  /** Give this while filters are set, and an empty list becomes "Nothing matches". */
  onClearFilters?: (() => void) | false;
  children: (items: Item[]) => ReactNode;
}

/** A list's loading, error, empty and no-match states, and its "Load more". */
export function LoadedList<Item>({ query, empty, onClearFilters, children }: LoadedListProps<Item>) {
  const nothing = onClearFilters ? <NoMatchState onClear={onClearFilters} /> : empty;
  return (
    <>
      <Loaded query={query}>{(items) => (items.length > 0 ? children(items) : nothing)}</Loaded>
      {query.hasMore && (
        <div className="flex flex-col items-center gap-1 border-t p-2">
          {query.error && <p className="text-bad">{query.error.message}</p>}
          <Button variant="ghost" busy={query.loadingMore} onClick={query.loadMore}>
            Load more
          </Button>
        </div>
      )}
    </>
  );
}

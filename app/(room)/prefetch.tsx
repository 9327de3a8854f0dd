import { dehydrate, HydrationBoundary, QueryClient } from "@tanstack/react-query";
import { headers } from "next/headers";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ApiError, readAnswer, urlOf, type Target } from "@/lib/client/call";
import { queryKeyOf } from "@/lib/client/query-keys";
import type { Operation, ResponseOf } from "@/lib/contracts/operation";

type RouteHandler = (
  request: Request,
  context: { params: Promise<Record<string, string>> },
) => Promise<Response>;
type Read = (queryClient: QueryClient) => Promise<void>;

/** Calls a route in this process with the visitor's cookies, so a page sees no more than the API shows them. */
async function callRoute<Op extends Operation>(
  operation: Op,
  handler: RouteHandler,
  target: Target<Op>,
): Promise<ResponseOf<Op>> {
  const request = new Request(new URL(urlOf(operation, target), "http://localhost"), {
    headers: { cookie: (await headers()).get("cookie") ?? "" },
  });
  return readAnswer<Op>(await handler(request, { params: Promise.resolve(target.params ?? {}) }));
}

/** Prefetches what `useOperation` will ask for. */
export function one<Op extends Operation>(operation: Op, handler: RouteHandler, target: Target<Op>): Read {
  return (queryClient) =>
    queryClient.prefetchQuery({
      queryKey: queryKeyOf(operation, target, "one"),
      queryFn: () => callRoute(operation, handler, target),
    });
}

/** Like `one`, for the thing that a page is about: without it, the page is a 404. */
export function subject<Op extends Operation>(
  operation: Op,
  handler: RouteHandler,
  target: Target<Op>,
): Read {
  return async (queryClient) => {
    await one(operation, handler, target)(queryClient);
    const error = queryClient.getQueryState(queryKeyOf(operation, target, "one"))?.error;
    if (error instanceof ApiError && (error.status === 404 || error.status === 400)) notFound();
  };
}

/** Prefetches the first page of what `usePages` will ask for. */
export function pages<Op extends Operation>(operation: Op, handler: RouteHandler, target: Target<Op>): Read {
  return (queryClient) =>
    queryClient.prefetchInfiniteQuery({
      queryKey: queryKeyOf(operation, target, "pages"),
      queryFn: () => callRoute(operation, handler, target),
      initialPageParam: null,
      getNextPageParam: () => null,
    });
}

/** Sends a page with its data. A read that fails here is left to the browser, which shows the error. */
export async function Prefetch({ reads, children }: { reads: Read[]; children: ReactNode }) {
  const queryClient = new QueryClient();
  await Promise.all(reads.map((read) => read(queryClient)));
  return <HydrationBoundary state={dehydrate(queryClient)}>{children}</HydrationBoundary>;
}

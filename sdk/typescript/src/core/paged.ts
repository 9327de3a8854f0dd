import type { RequestOptions, Transport } from "./transport.js";

export interface PageQuery {
  /** Items in one page, up to 200. */
  limit?: number;
  cursor?: string;
}

export interface Page<Item> {
  data: Item[];
  nextCursor: string | null;
}

/** `await` it for one page, or `for await` over it for the items of every page. */
export class Paged<Item, Body extends { nextCursor: string | null } = Page<Item>>
  implements PromiseLike<Body>, AsyncIterable<Item>
{
  readonly #fetchPage: (cursor?: string) => Promise<Body>;
  readonly #itemsOf: (page: Body) => Item[];

  constructor(fetchPage: (cursor?: string) => Promise<Body>, itemsOf: (page: Body) => Item[]) {
    this.#fetchPage = fetchPage;
    this.#itemsOf = itemsOf;
  }

  then<Fulfilled = Body, Rejected = never>(
    onFulfilled?: ((page: Body) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return this.#fetchPage().then(onFulfilled, onRejected);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Item> {
    let cursor: string | undefined;
    do {
      const page = await this.#fetchPage(cursor);
      yield* this.#itemsOf(page);
      cursor = page.nextCursor ?? undefined;
    } while (cursor !== undefined);
  }
}

/** Fetches one page of `path`, from the given cursor or else the query's own. */
export function pageFetcher<Body>(
  transport: Transport,
  path: string | (() => Promise<string>),
  query: PageQuery,
  options?: RequestOptions,
): (cursor?: string) => Promise<Body> {
  return async (cursor = query.cursor) =>
    transport.request<Body>({
      ...options,
      method: "GET",
      path: typeof path === "string" ? path : await path(),
      query: { ...query, cursor },
    });
}

/** Any list of the usual `{data, nextCursor}` form. */
export function listAll<Item>(
  transport: Transport,
  path: string,
  query: PageQuery = {},
  options?: RequestOptions,
): Paged<Item> {
  return new Paged(pageFetcher<Page<Item>>(transport, path, query, options), (page) => page.data);
}

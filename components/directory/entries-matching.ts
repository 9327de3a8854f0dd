/** Fills the last row at two, three and four cards across. */
const CARDS_PER_PAGE = 24;

/** The page's read, which the server prefetches and the browser repeats. */
export function entriesMatching(search: string) {
  return { query: { search: search.trim(), limit: CARDS_PER_PAGE } };
}

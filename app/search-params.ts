export interface PageWithSearch {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

/** One value from the page's query, or "" if it is missing. */
export async function readSearchParam({ searchParams }: PageWithSearch, name: string): Promise<string> {
  return [(await searchParams)[name]].flat()[0] ?? "";
}

import { test as base } from "@playwright/test";
import { cleanUp } from "./cleanup";
import { type Outlay, startOutlay } from "./outlay";

export { expect } from "@playwright/test";

/** Each test gets a server and a database of its own, and `page.goto("/path")` goes there. */
export const test = base.extend<{ settings: Record<string, string | undefined>; outlay: Outlay }>({
  settings: [{}, { option: true }],
  outlay: async ({ settings }, provide) => {
    await provide(await startOutlay({ env: settings }));
    await cleanUp();
  },
  baseURL: ({ outlay }, provide) => provide(outlay.url),
});

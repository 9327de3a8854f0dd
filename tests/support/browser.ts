import { test as base, expect, type Page } from "@playwright/test";
import { cleanUp } from "./cleanup";
import { waitOutMidnight } from "./clock";
import { type Outlay, startOutlay } from "./outlay";
import { expectAccessible, watchErrors } from "./page-checks";

export { expect };
export { expectAccessible, expectNoSidewaysScroll, visit } from "./page-checks";

/** Call this before a session ends. An open page reloads at its next read, which would abort a `goto`. */
export async function leavePage(page: Page) {
  await page.goto("about:blank");
}

export async function forgetSession(page: Page) {
  await leavePage(page);
  await page.context().clearCookies();
}

interface Fixtures {
  clearOfMidnight: void;
  settings: Record<string, string | undefined>;
  outlay: Outlay;
  /** Console errors so far. A test that causes some on purpose checks them and empties the list. */
  browserErrors: string[];
}

/**
 * Each test gets a server and a database of its own, and `page.goto("/path")` goes there.
 * It fails on any console error, and on a serious axe finding in the page that it ends on.
 */
export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  clearOfMidnight: [async ({}, provide) => provide(await waitOutMidnight()), { auto: true, timeout: 0 }],
  settings: [{}, { option: true }],
  outlay: async ({ settings }, provide) => {
    await provide(await startOutlay({ env: settings }));
    await cleanUp();
  },
  baseURL: ({ outlay }, provide) => provide(outlay.url),
  browserErrors: ({ context }, provide) => provide(watchErrors(context)),
  page: async ({ page, outlay, browserErrors }, provide, testInfo) => {
    await provide(page);
    if (testInfo.status !== "passed") return;
    expect(browserErrors, "console errors").toEqual([]);
    const endsOnOurPage = !page.isClosed() && page.url().startsWith(outlay.url);
    if (endsOnOurPage && (await page.evaluate(() => document.contentType)) === "text/html")
      await expectAccessible(page);
  },
});

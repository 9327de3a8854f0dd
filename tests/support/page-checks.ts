import { AxeBuilder } from "@axe-core/playwright";
import { type BrowserContext, expect, type Page } from "@playwright/test";

const WCAG_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
/** The browser logs every 4xx answer, and tests ask for those on purpose. */
const REFUSED_REQUEST = /^Failed to load resource: the server responded with a status of 4\d\d/;

/** Collects console errors and uncaught exceptions from every page of a context. */
export function watchErrors(context: BrowserContext): string[] {
  const errors: string[] = [];
  context.on("weberror", (event) => errors.push(event.error().stack ?? event.error().message));
  context.on("console", (message) => {
    if (message.type() === "error" && !REFUSED_REQUEST.test(message.text())) errors.push(message.text());
  });
  return errors;
}

/** Fails on any serious or critical axe finding in the page as it stands. */
export async function expectAccessible(page: Page): Promise<void> {
  // Contrast is measured wrongly in the middle of a fade.
  await page.evaluate(() =>
    Promise.allSettled(
      document
        .getAnimations()
        .filter((animation) => animation.effect?.getTiming().iterations !== Infinity)
        .map((animation) => animation.finished),
    ),
  );
  // Toasts come and go on timers, so one could be caught half-faded.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .withTags(WCAG_AA)
    .exclude("[data-sonner-toaster]")
    .analyze();
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
  expect(serious, `axe findings on ${page.url()}`).toEqual([]);
}

export async function expectNoSidewaysScroll(page: Page): Promise<void> {
  const overflow = () => document.documentElement.scrollWidth - document.documentElement.clientWidth;
  await expect.poll(() => page.evaluate(overflow), { message: `sideways scroll on ${page.url()}` }).toBe(0);
}

/** Opens a page of the control room, and waits until it answers to clicks and keys. */
export async function visit(page: Page, path: string) {
  const response = await page.goto(path);
  await page.locator("[data-ready=true]").waitFor();
  return response;
}

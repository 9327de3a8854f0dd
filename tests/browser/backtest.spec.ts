import { signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";

test("the editor shows what a mandate would have done, before it is saved", async ({ page, outlay }) => {
  const agent = await outlay.createAgent({ handle: "buyer" });
  for (const amount of [1, 6, 2, 2, 2, 2, 2]) await agent.pay(amount);
  await agent.pay(3, { purpose: "<b>Bold</b> claim" });
  await signInAs(page, outlay, "admin");
  await visit(page, "/agents/buyer?tab=mandate");
  const panel = page.getByRole("region", { name: "Backtest" });
  const figures = panel.getByRole("definition");
  const rows = panel.getByRole("table", { name: "Changed decisions" }).locator("tbody tr");
  await expect(panel).toHaveCount(0);

  await page.getByLabel("Total limit").fill("1,250");
  await expect(panel).toContainText("The backtest runs once every field can be read.");

  await page.getByLabel("Total limit").fill("8");
  await page.getByLabel("Review above").fill("5");
  await expect(figures).toHaveText(["7", "of 8 decisions", "$13.00", "1"]);
  await expect(page.getByRole("link", { name: "Would have changed 7 of 8 decisions" })).toBeVisible();
  await expect(panel).toContainText("no reviewer ever saw, is taken as approved");
  await expect(rows.first()).toContainText("<b>Bold</b> claim");
  await expect(rows.first()).toContainText("Over the total limit");

  await panel.getByRole("button", { name: "Load more" }).click();
  await expect(rows).toHaveCount(7);
  await expect(rows.last()).toContainText("Queued");
  await expectAccessible(page);
  await page.setViewportSize({ width: 375, height: 700 });
  await expectNoSidewaysScroll(page);
  expect((await agent.get("/me")).body.mandateVersion).toBe(1);

  await page.getByRole("button", { name: "Save mandate" }).click();
  await expect(page.getByText("Saved as version 2")).toBeVisible();
  await expect(panel).toHaveCount(0);
});

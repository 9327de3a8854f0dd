import { signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";

test("alerts appear as they fire, and a reviewer filters and acknowledges them", async ({ page, outlay }) => {
  const tiny = await outlay.createAgent({ handle: "tiny", mandate: { dailyLimit: "0.0032" } });
  const funded = await outlay.createAgent({ handle: "funded", balance: 10, mandate: { perRunLimit: 10 } });
  const reviewer = await signInAs(page, outlay, "reviewer");
  const lines = page.getByRole("list", { name: "Alerts" }).getByRole("listitem");
  await visit(page, "/alerts");
  await expect(page.getByText("No open alerts")).toBeVisible();

  await tiny.pay("0.003");
  await expect(lines).toContainText(["$0.003 is spent or held and $0.0002 is left"]);
  await funded.pay(9, { runId: "<img src=x onerror=alert(1)>" });
  await expect(lines).toHaveCount(3);
  await expect(lines.first()).toContainText('in the run "<img src=x onerror=alert(1)>"');
  await expectAccessible(page);

  await test.step("filters live in the address", async () => {
    await page.getByLabel("Kind of alert").selectOption("Low balance");
    await expect(page).toHaveURL(/type=low_balance/);
    await visit(page, page.url());
    await expect(lines).toContainText(["funded's balance is down to $1.00"]);
    await page.getByRole("combobox", { name: "Agent" }).selectOption("tiny");
    await page.getByRole("button", { name: "Clear filters" }).click();
    await expect(lines).toHaveCount(3);
  });

  await test.step("the overview shows them, and can acknowledge one", async () => {
    await visit(page, "/");
    await page.getByRole("button", { name: "Acknowledge: Low balance, funded" }).click();
    await expect(lines).toHaveCount(2);
    await page.getByRole("region", { name: "Open alerts" }).getByRole("link", { name: "See all" }).click();
  });

  await page.getByRole("button", { name: "Acknowledge all" }).click();
  await expect(page.getByText("Acknowledged 2 alerts")).toBeVisible();
  await page.getByRole("radio", { name: "Acknowledged" }).click();
  await expect(lines.filter({ hasText: `Acknowledged by ${reviewer.email}` })).toHaveCount(3);
  await page.setViewportSize({ width: 375, height: 700 });
  await expectNoSidewaysScroll(page);
});

test("an admin edits an agent's alert rules, and a mistake keeps what was typed", async ({
  page,
  outlay,
}) => {
  await outlay.createAgent({ handle: "buyer", balance: 100 });
  await signInAs(page, outlay, "admin");
  await visit(page, "/agents/buyer?tab=alerts");
  const save = page.getByRole("button", { name: "Save alert rules" });
  const percents = page.getByLabel("Percents of a limit");

  await page.getByLabel("Percent of the funded amount").clear();
  await percents.fill("90%, 150%");
  await page.getByLabel("And at least").fill("12,50");
  await page.getByLabel("Pause on a spike").check();
  await save.click();
  await expect(percents).toHaveAccessibleDescription("Item 2 must be a whole number from 1 to 100.");
  await expect(percents).toHaveValue("90%, 150%");

  await percents.fill("90%, 50%");
  await save.click();
  await expect(percents).toHaveValue("50, 90");
  await expect(save).toBeDisabled();
  expect((await outlay.admin.get("/agents/buyer/alert-rules")).body).toEqual({
    lowBalancePercent: null,
    limitPercents: [50, 90],
    spikeFactor: 5,
    spikeMinimum: "12.50",
    pauseOnSpike: true,
  });
});

test("a viewer sees alerts and rules, and can change neither", async ({ page, outlay }) => {
  await (await outlay.createAgent({ handle: "buyer", balance: 10 })).pay(9);
  await signInAs(page, outlay, "viewer");
  for (const path of ["/alerts", "/agents/buyer?tab=alerts"]) {
    await visit(page, path);
    await expect(page.getByText("buyer's balance is down to $1.00")).toBeVisible();
    await expect(page.getByRole("button", { name: /^(Acknowledge|Save alert rules)/ })).toHaveCount(0);
  }
  await expect(page.getByLabel("Percents of a limit")).toBeDisabled();
});

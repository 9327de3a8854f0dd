import { signInAs } from "../support";
import { expect, test, visit } from "../support/browser";

test.use({ timezoneId: "America/New_York" });

test("the overview shows what needs attention, and its chart follows the range in the URL", async ({
  page,
  outlay,
}) => {
  const busy = await outlay.createAgent({
    handle: "busy",
    mandate: { dailyLimit: 50, requireApprovalAbove: 30 },
  });
  const calm = await outlay.createAgent({ handle: "calm" });
  await outlay.freezeClock("2030-03-05T17:00:00Z");
  await calm.pay(100, { to: "stripe" });
  await outlay.freezeClock("2030-03-20T17:00:00Z");
  await busy.pay(8, { to: "openai" });
  await busy.pay(32, { to: "aws" });
  await signInAs(page, outlay, "viewer");
  await visit(page, "/");
  const card = (name: string) => page.getByRole("region", { name, exact: true });

  await expect(page.getByRole("main")).toContainText(/Spent today\$8\.00.*Spent this month\$108\.00/);
  await expect(card("Waiting for review")).toContainText(/aws.*\$32\.00/);
  await expect(card("Nearest a limit")).toContainText(/busy 80%.*\$40\.00 of \$50\.00/);
  await expect(card("Top counterparties").getByRole("link")).toHaveText(["stripe", "aws", "openai"]);
  await expect(card("Spend")).toContainText("By the day, in America/New_York");
  const legend = page.getByRole("list", { name: "Legend" }).getByRole("listitem");
  await expect(legend).toHaveText([/calm\$100\.00/, /busy\$8\.00/, /Held \$32\.00/]);
  await expect(card("Spend").locator('path[fill^="url("]')).toHaveCount(1);

  await page.getByRole("radio", { name: "24 hours" }).click();
  await expect(page).toHaveURL(/range=24h/);
  await expect(card("Spend")).toContainText("By the hour");
  await expect(legend).toHaveText([/busy\$8\.00/, /Held \$32\.00/]);

  await visit(page, "/?range=custom&start=2030-03-01&end=2030-03-05");
  await expect(legend).toHaveText([/calm\$100\.00/, /Held \$0\.00/]);
  await page.getByLabel("Last day").fill("2030-03-04");
  await expect(card("Spend")).toContainText("No spend in this range");

  await calm.pay("0.25", { to: "latecomer" });
  await expect(card("Live activity").getByRole("listitem").first()).toContainText("latecomer");
});

test("an agent's chart is drawn against its limit, in its mandate's zone, and split by counterparty and run", async ({
  page,
  outlay,
}) => {
  await outlay.setClock("2030-03-20T03:00:00Z");
  const agent = await outlay.createAgent({
    handle: "buyer",
    mandate: { dailyLimit: 50, timeZone: "Asia/Tokyo" },
  });
  await agent.pay(6, { to: "openai", runId: "nightly" });
  await agent.pay(2, { to: "serpapi" });
  await signInAs(page, outlay, "viewer");
  await visit(page, "/agents/buyer");

  const spend = page.getByRole("region", { name: "Spend", exact: true });
  await expect(spend).toContainText(/in Asia\/Tokyo.*Daily limit \$50\.00/);
  await expect(spend.locator(".recharts-reference-line")).toHaveCount(1);
  await expect(page.getByRole("region", { name: "Top runs" }).getByRole("listitem")).toHaveText([
    /nightly.*\$6\.00/,
    /No run named.*\$2\.00/,
  ]);
  await page
    .getByRole("region", { name: "Top counterparties" })
    .getByRole("link", { name: "serpapi" })
    .click();
  await expect(page).toHaveURL(/\/ledger\?/);
  await expect(page.locator("tbody tr")).toHaveText([/serpapi/]);
});

import { text } from "node:stream/consumers";
import type { Page } from "@playwright/test";
import { signInAs } from "../support";
import { expect, test, visit } from "../support/browser";

test.use({ timezoneId: "Asia/Tokyo" });
test.beforeEach(({ page, outlay }) => signInAs(page, outlay, "admin", { email: "admin@example.com" }));

const rowsOf = (page: Page, name = "Ledger") =>
  page.getByRole("table", { name, exact: true }).locator("tbody tr");

test("search, filters and the viewer's own days narrow the ledger and its export, and live in the URL", async ({
  page,
  outlay,
}) => {
  const [buyer, other] = [
    await outlay.createAgent({ handle: "buyer", mandate: { perCallLimit: 5 } }),
    await outlay.createAgent(),
  ];
  await outlay.freezeClock("2030-03-01T14:59:59Z");
  await buyer.pay(1, { purpose: "Café before midnight" });
  await outlay.freezeClock("2030-03-01T15:00:00Z");
  await buyer.pay(2, { purpose: "Café at midnight" });
  await buyer.pay(9, { purpose: "Café for everyone" });
  await buyer.pay(3, { purpose: "Tea" });
  await other.pay(4, { purpose: "Café elsewhere" });
  await visit(page, "/ledger");
  await expect(rowsOf(page)).toHaveCount(5);
  await expect(rowsOf(page).filter({ hasText: "everyone" })).toContainText("RejectedOver the per-call limit");

  await page.getByLabel("Search the ledger").fill("café");
  await page.getByLabel("Agent", { exact: true }).selectOption("buyer");
  await page.getByLabel("Status").selectOption("approved");
  await page.getByLabel("First day").fill("2030-03-02");
  await page.getByLabel("Last day").fill("2030-03-02");
  await expect(page).toHaveURL(/until=2030-03-02/);
  await visit(page, page.url());
  await expect(rowsOf(page)).toHaveText([/Mar 2, 00:00.*Café at midnight/]);

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export CSV" }).click();
  const lines = (await text(await (await download).createReadStream())).trim().split("\n");
  expect(lines.slice(1)).toEqual([expect.stringContaining("Café at midnight")]);

  await page.getByLabel("Search the ledger").fill("100%");
  await page.getByRole("button", { name: "Clear filters" }).click();
  await expect(rowsOf(page)).toHaveCount(5);
});

test("a long ledger loads page by page, and a failed read can be tried again", async ({
  page,
  outlay,
  browserErrors,
}) => {
  const agent = await outlay.createAgent();
  await Promise.all(Array.from({ length: 55 }, () => agent.pay(1)));
  await visit(page, "/ledger?status=nonsense&from=2030-02-31");
  await expect(rowsOf(page)).toHaveCount(50);
  await page.getByRole("button", { name: "Load more" }).click();
  await expect(rowsOf(page)).toHaveCount(55);

  await page.route("**/api/v1/decisions?*", (route) => route.abort());
  await page.getByLabel("Status").selectOption("rejected");
  await expect(page.getByText("Outlay could not be reached")).toBeVisible();
  await page.unrouteAll();
  expect(new Set(browserErrors.splice(0))).toEqual(new Set(["Failed to load resource: net::ERR_FAILED"]));
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.getByText("Nothing matches")).toBeVisible();
});

test("fractions of a cent stay visible in the ledger, the limits, the chart and a rejection", async ({
  page,
  outlay,
}) => {
  await outlay.freezeClock("2030-03-01T03:00:00Z");
  const agent = await outlay.createAgent({ handle: "tiny", mandate: { dailyLimit: "0.0032" } });
  await agent.pay("0.003");
  await agent.pay("0.001");
  await visit(page, "/agents/tiny");
  await expect(rowsOf(page)).toHaveText([/\$0\.001$/, /\$0\.003$/]);
  await expect(page.getByRole("region", { name: "Limits" })).toContainText("$0.003 of $0.0032$0.0002 left");
  await expect(
    page.getByRole("region", { name: "Spend", exact: true }).getByRole("application"),
  ).toContainText(/\$0\.00[1-9]/);

  await rowsOf(page).first().click();
  await expect(page.getByRole("region", { name: "Rules checked" })).toContainText(
    "$0.001 does not fit tiny's daily limit of $0.0032",
  );
});

test("a decision's page tells its story, takes a review and a refund, and the audit log has both", async ({
  page,
  outlay,
}) => {
  const agent = await outlay.createAgent({
    handle: "buyer",
    mandate: { dailyLimit: 50, requireApprovalAbove: 10 },
  });
  const { id, reviewUrl } = (await agent.pay(20, { to: "openai", runId: "run-7", metadata: { ticket: 42 } }))
    .body;
  await visit(page, reviewUrl);
  expect((await agent.get(`/decisions/${id}`)).body.status).toBe("queued");
  const rules = page.getByRole("region", { name: "Rules checked" });
  await expect(rules.getByRole("listitem")).toHaveText([
    /Review above \$10\.00.*Sent to review/,
    /Daily limit\$50\.00Passed/,
  ]);
  await expect(rules).toContainText("Mandate version 1");
  await expect(page.getByRole("region", { name: "Details" })).toContainText('"ticket": 42');

  await page.getByLabel("Note").fill("Agreed in the budget");
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(page.getByRole("region", { name: "What happened" })).toContainText(
    /Approved by admin@example\.com.*Agreed in the budget/,
  );
  await page.getByRole("button", { name: "Refund" }).click();
  await page.getByLabel("Amount").fill("7,50");
  await page.getByRole("dialog").getByRole("button", { name: "Refund" }).click();
  await expect(rowsOf(page, "Ledger entries").last()).toContainText(/Refund.*\$7\.50/);
  expect((await agent.get(`/decisions/${id}`)).body.refundedAmount).toBe("7.50");

  await visit(page, "/audit");
  await expect(rowsOf(page, "Audit log").filter({ hasText: "Mandate edited" })).toContainText(
    "Daily limit none → $50.00",
  );
  await page.getByLabel("Search by who").fill("admin@example");
  await expect(rowsOf(page, "Audit log")).toHaveText([/Decision refunded.*\$7\.50/, /Decision approved/]);
  await page.getByLabel("Kind of change").selectOption("Webhooks");
  await expect(page.getByText("Nothing matches")).toBeVisible();
});

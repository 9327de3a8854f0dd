import { signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";
import { createMerchant } from "../support/merchants";

test("an admin creates a merchant, rotates its key and names its site", async ({ page, outlay }) => {
  await signInAs(page, outlay, "admin");
  await visit(page, "/merchants");
  await expect(page.getByText("No merchants of your own yet")).toBeVisible();
  const dialog = page.getByRole("dialog");
  const shownKey = () => dialog.getByText(/^outlay_merchant_/).innerText();

  await page.getByRole("button", { name: "New merchant" }).click();
  await dialog.getByLabel("Handle").fill("Directory");
  await dialog.getByRole("button", { name: "Create merchant" }).click();
  await expect(dialog.getByRole("alert")).toContainText("reserved for Outlay itself");
  await dialog.getByLabel("Handle").fill("Météo");
  await dialog.getByRole("button", { name: "Create merchant" }).click();
  const firstKey = await shownKey();
  await dialog.getByRole("button", { name: "Done" }).click();

  await page.getByRole("searchbox").fill("nothing");
  await page.getByRole("button", { name: "Clear filters" }).click();
  await expectAccessible(page);
  await page.getByRole("link", { name: "météo" }).click();
  await expect(page.getByText("This Express route charges")).toBeVisible();

  await page.getByRole("button", { name: "Rotate key" }).click();
  await dialog.getByRole("button", { name: "Rotate key" }).click();
  const secondKey = await shownKey();
  await dialog.getByRole("button", { name: "Done" }).click();
  expect((await outlay.as(firstKey).get("/merchant")).status).toBe(401);

  await page.getByRole("button", { name: "Change site" }).click();
  await dialog.getByLabel("Sells from").fill("https://tools.example.com/mcp");
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(
    page.getByText(`Sells from https://tools.example.com. Its key ends in ${secondKey.slice(-4)}.`),
  ).toBeVisible();
});

test("an admin refunds and records a payout on a phone, and a viewer only reads", async ({
  page,
  outlay,
}) => {
  const shop = await createMerchant(outlay, { handle: "weather" });
  const agent = await outlay.createAgent({ handle: "scout", balance: "5" });
  await shop.prepay(agent, "1");
  const token = await shop.tokenFor(agent);
  await shop.charge(token, "0.30");
  const draw = (await shop.charge(token, "0.004", { purpose: "<b>forecast</b>" })).body;

  await signInAs(page, outlay, "admin");
  await page.setViewportSize({ width: 375, height: 800 });
  const dialog = page.getByRole("dialog");
  await visit(page, `/decisions/${draw.id}`);
  await page.getByRole("button", { name: "Refund" }).click();
  await dialog.getByRole("button", { name: "Refund" }).click();
  await expect(dialog).toBeHidden();
  await page.getByRole("link", { name: shop.account }).click();

  await expect(page.getByRole("region", { name: "Payments" })).toContainText("<b>forecast</b>");
  await expect(page.getByRole("region", { name: "Prepaid balances" })).toContainText("$0.70");
  await expectNoSidewaysScroll(page);
  await page.getByRole("button", { name: "Refund scout" }).click();
  await dialog.getByLabel("Amount").fill("0,50");
  await dialog.getByRole("button", { name: "Refund" }).click();
  await expect(page.getByRole("region", { name: "Prepaid balances" })).toContainText("$0.20");

  await page.getByRole("button", { name: "Record payout" }).click();
  await dialog.getByLabel("Amount").fill("0.31");
  await dialog.getByLabel("Note").fill("Invoice 7");
  await dialog.getByRole("button", { name: "Record payout" }).click();
  await expect(dialog.getByRole("alert")).toContainText("earnings are $0.30");
  await dialog.getByLabel("Amount").fill("0.25");
  await dialog.getByRole("button", { name: "Record payout" }).click();
  await expect(page.getByRole("region", { name: "Payouts" })).toContainText("Invoice 7");
  expect(await shop.figures()).toEqual({ earnings: "0.05", prepaid: "0.20" });
  expect((await agent.get("/me")).body.balance).toBe("4.50");

  await signInAs(page, outlay, "viewer");
  await visit(page, "/merchants/weather");
  await expect(page.getByRole("region", { name: "Prepaid balances" })).toContainText("$0.20");
  await expect(page.getByRole("button", { name: /Refund|payout|Rotate/ })).toHaveCount(0);
});

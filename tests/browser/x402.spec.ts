import { signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";
import { challengeFor, decodeHeader, newAddress, startChain } from "../support/chain";

test("an admin turns x402 on, confirms an address in review, and sees the transaction", async ({
  page,
  outlay,
}) => {
  test.slow();
  const chain = await startChain();
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/x402");
  await expect(page.getByText("Payments on chains are off")).toBeVisible();
  const dialog = page.getByRole("dialog");

  await page.getByRole("button", { name: "Set treasury key" }).click();
  await dialog.getByLabel("Private key").fill("my twelve words");
  await dialog.getByRole("button", { name: "Save key" }).click();
  await expect(dialog.getByRole("alert")).toContainText("64 hex digits");
  await dialog.getByLabel("Private key").fill(chain.treasuryKey);
  await dialog.getByRole("button", { name: "Save key" }).click();
  await expect(page.getByText(chain.treasury)).toBeVisible();

  await page.getByRole("button", { name: "Turn on Base Sepolia" }).click();
  await dialog.getByLabel("RPC URL").fill(chain.rpcUrl);
  await dialog.getByRole("button", { name: "Check and save" }).click();
  await expect(page.getByRole("row", { name: /Base Sepolia/ })).toContainText(new URL(chain.rpcUrl).host);

  const agent = await outlay.createAgent({ mandate: { allowedCounterparties: ["api.example.com"] } });
  const address = newAddress().toLowerCase();
  const pay = async () =>
    (await agent.post("/x402/payments", { challenge: challengeFor({ payTo: address }) })).body;
  const { id } = await pay();
  await visit(page, "/queue");
  await expect(page.getByText(`Pays ${address}.`)).toBeVisible();
  await visit(page, `/decisions/${id}`);
  const card = page.getByRole("region", { name: "x402 payment" });
  await expect(card).toContainText("Nothing was signed");
  await page.getByRole("button", { name: /^Approve/ }).click();
  await expect(page.getByText(/^Approved by/)).toBeVisible();

  const payment = decodeHeader((await pay()).paymentHeader.value);
  const { transaction } = await chain.facilitator.settle(payment, payment.accepted);
  await agent.post(`/x402/payments/${id}/check`);
  await page.setViewportSize({ width: 375, height: 800 });
  await visit(page, `/decisions/${id}`);
  for (const fact of ["api.example.com", address, transaction]) await expect(card).toContainText(fact);
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);

  await visit(page, "/settings/x402");
  const confirmed = page.getByRole("region", { name: "Confirmed addresses" });
  await expect(confirmed).toContainText(address);
  await expectNoSidewaysScroll(page);
  await page.getByRole("button", { name: "Withdraw api.example.com" }).click();
  await expect(confirmed).toContainText("None confirmed yet");
  await page.getByRole("button", { name: "Confirm an address" }).click();
  await dialog.getByLabel("Host").fill("https://Data.example.com/pricing");
  await dialog.getByLabel("Address", { exact: true }).fill(address);
  await dialog.getByRole("button", { name: "Confirm" }).click();
  await expect(confirmed).toContainText("data.example.com");

  await page.getByRole("button", { name: "Turn off Base Sepolia" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Turn off" }).click();
  await expect(page.getByText("Nothing is paid until you turn on a network.")).toBeVisible();
  await page.getByRole("button", { name: "Remove key" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Remove key" }).click();
  await expect(page.getByText("Payments on chains are off")).toBeVisible();
});

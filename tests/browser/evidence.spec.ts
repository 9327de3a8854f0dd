import type { Page } from "@playwright/test";
import { runCli, runVerify, signInAs } from "../support";
import { expect, expectNoSidewaysScroll, test, visit } from "../support/browser";
import { waitUntilSealed } from "../support/evidence";

async function download(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]);
  return file.path();
}

test.use({ timezoneId: "UTC" });

test("a viewer downloads a range of days, the key and a checkpoint, and they verify", async ({
  page,
  outlay,
}) => {
  await outlay.setClock("2027-03-10T10:00:00Z");
  const agent = await outlay.createAgent();
  await outlay.setClock("2027-03-11T10:00:00Z");
  await agent.pay(1);
  await outlay.setClock("2027-03-12T10:00:00Z");
  await agent.pay(2);
  await signInAs(page, outlay, "viewer");
  const { hash } = await waitUntilSealed(outlay);

  await visit(page, "/evidence");
  await expect(page.getByRole("region", { name: "Latest checkpoint" })).toContainText(hash);
  await page.getByLabel("First day").fill("2027-03-11");
  await page.getByLabel("Last day").fill("2027-03-11");
  await expect(page).toHaveURL(/from=2027-03-11&until=2027-03-11/);

  const [bundle, keys] = [
    await download(page, "Download bundle"),
    await download(page, "Download public key"),
  ];
  const { code, stdout } = await runCli(["verify", bundle, "--key", keys, "--json"]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).facts).toMatchObject({
    records: 2,
    since: "2027-03-11T00:00:00.000Z",
    until: "2027-03-12T00:00:00.000Z",
  });
  expect((await runVerify(outlay, "--checkpoint", await download(page, "Download checkpoint"))).code).toBe(0);

  await page.setViewportSize({ width: 375, height: 700 });
  await expectNoSidewaysScroll(page);
});

test("a decision's page gives its receipt, and none once its row has been edited", async ({
  page,
  outlay,
}) => {
  const { id } = (await (await outlay.createAgent()).pay(1)).body;
  await signInAs(page, outlay, "viewer");
  await visit(page, `/decisions/${id}`);
  const card = page.getByRole("region", { name: "Receipt" });
  await expect(card).toContainText(/In block \d+/);
  const receipt = await download(page, "Download receipt");

  await card.getByRole("link", { name: /In block/ }).click();
  const checked = await runCli(["verify", receipt, "--key", await download(page, "Download public key")]);
  expect(checked).toMatchObject({ code: 0, stdout: expect.stringContaining(id) });

  await outlay.sql("UPDATE decisions SET purpose = 'Something else'");
  await visit(page, `/decisions/${id}`);
  await expect(card.getByRole("alert")).toContainText("does not match the hash chain");
  await expect(card.getByRole("link")).toHaveCount(0);
});

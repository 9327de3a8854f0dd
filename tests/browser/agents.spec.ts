import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { Locator, Page } from "@playwright/test";
import { signInAs } from "../support";
import { expect, expectAccessible, test, visit } from "../support/browser";

const rowOf = (page: Page, handle: string) =>
  page.getByRole("row").filter({ has: page.getByRole("link", { name: handle, exact: true }) });
const secretIn = (scope: Page | Locator, name: string) =>
  scope.getByRole("group", { name }).locator("code").innerText();

test.beforeEach(({ page, outlay }) => signInAs(page, outlay, "admin"));

test("an empty installation leads from a first agent to a curl command that works", async ({
  page,
  outlay,
}) => {
  await visit(page, "/");
  await expectAccessible(page);
  await page.getByLabel("Handle").fill("first-bot");
  await page.getByLabel("Allowed counterparties").fill("O'Reilly");
  await page.getByRole("button", { name: "Create agent" }).click();
  const key = await secretIn(page, "Agent key");
  const command = await page.getByRole("group", { name: "curl" }).innerText();
  expect(command).toContain(key);
  expect(command).toContain(`curl ${outlay.url}/api/v1/pay`);

  const { stdout } = await promisify(execFile)("sh", ["-c", command], {
    env: { ...process.env, no_proxy: "*" },
  });
  expect(JSON.parse(stdout)).toMatchObject({ status: "approved", agent: "first-bot", to: "o'reilly" });
  await expect(page.getByRole("link", { name: /o'reilly.*\$0\.05/ })).toBeVisible();
  await page.getByRole("button", { name: "Go to the overview" }).click();
  await expect(page.getByRole("heading", { name: "Overview" })).toBeVisible();
});

test("each preset makes the agent that it describes", async ({ page, outlay }) => {
  const presets = {
    Starter: {
      balance: null,
      mandate: {
        perCallLimit: "2.00",
        perRunLimit: "10.00",
        dailyLimit: "25.00",
        allowedCounterparties: null,
      },
    },
    "Review above a threshold": { mandate: { perCallLimit: null, requireApprovalAbove: "10.00" } },
    "Per run": { mandate: { perRunLimit: "5.00", dailyLimit: "50.00" } },
    "Zero balance until topped up": { balance: "0.00", mandate: { dailyLimit: null } },
  };
  await visit(page, "/agents");
  for (const [index, [name, expected]] of Object.entries(presets).entries()) {
    await page.getByRole("button", { name: "New agent" }).click();
    await page.getByLabel("Handle").fill(`bot-${index}`);
    await page.getByRole("radio", { name }).click();
    await page.getByRole("button", { name: "Create agent" }).click();
    const key = await secretIn(page, "Agent key");
    expect((await outlay.as(key).get("/me")).body).toMatchObject({ handle: `bot-${index}`, ...expected });
    await page.getByRole("button", { name: "Done" }).click();
    await expect(rowOf(page, `bot-${index}`)).toContainText("Active");
    await expect(page.getByText(key)).toHaveCount(0);
  }
});

test("a refused form keeps what was typed, with the error beside its field", async ({ page, outlay }) => {
  await outlay.createAgent({ handle: "taken" });
  await visit(page, "/agents");
  await page.getByRole("button", { name: "New agent" }).click();
  const [handle, daily] = [page.getByLabel("Handle"), page.getByLabel("Daily limit", { exact: true })];
  await handle.fill("Taken");
  await daily.fill("1,250");
  await page.getByRole("button", { name: "Create agent" }).click();
  await expect(daily).toHaveAccessibleDescription(/could be 1250 or 1\.25/);

  await daily.fill("$1,250.00");
  await page.getByRole("button", { name: "Create agent" }).click();
  await expect(handle).toHaveAccessibleDescription(/taken/);
  await expect(handle).toBeFocused();
  await expect(daily).toHaveValue("$1,250.00");
});

test("the tree rolls spend up, and a parent's pause and revocation cover it", async ({ page, outlay }) => {
  await outlay.createAgent({ handle: "growth", team: true, mandate: { dailyLimit: 100 } });
  const ads = await outlay.createAgent({ handle: "ads", parent: "growth" });
  const seo = await outlay.createAgent({
    handle: "seo",
    parent: "growth",
    mandate: { requireApprovalAbove: 10 },
  });
  await outlay.createAgent({ handle: "loner" });
  await ads.pay(30);
  await seo.pay(5);
  await seo.pay(20);
  await visit(page, "/agents");

  await expect(page.getByRole("table").getByRole("link")).toHaveText(["growth", "ads", "seo", "loner"]);
  const team = rowOf(page, "growth");
  await expect(team.getByRole("meter", { name: "Daily limit" })).toHaveAttribute(
    "aria-valuetext",
    "$35.00 spent and $20.00 held, of $100.00",
  );
  await expect(team.getByRole("img", { name: "At most $55.00 in a day" })).toBeVisible();

  await page.getByLabel("Search agents").fill("SEO");
  await expect(page.getByRole("table").getByRole("link")).toHaveText(["growth", "seo"]);
  await page.getByLabel("Search agents").fill("nobody");
  await page.getByRole("button", { name: "Clear filters" }).click();

  await team.getByRole("button", { name: "Pause" }).click();
  await expect(rowOf(page, "ads")).toContainText("Paused");
  expect((await ads.pay(1)).body.reasons).toEqual(["agent_paused"]);
  await team.getByRole("button", { name: "Resume" }).click();
  await expect(rowOf(page, "ads")).toContainText("Active");

  await team.getByRole("button", { name: "Revoke" }).click();
  await expect(page.getByRole("alertdialog")).toContainText(
    "2 sub-agents will be revoked with it: ads, seo.1 queued request will be rejected.",
  );
  await page.getByRole("alertdialog").getByRole("button", { name: "Revoke" }).click();
  await expect(rowOf(page, "seo")).toContainText("Revoked");
  await expect(rowOf(page, "loner")).toContainText("Active");
});

test("money moves in and out of a balance, and a top-up whose answer is lost is made once", async ({
  page,
  outlay,
  browserErrors,
}) => {
  await outlay.createAgent({ handle: "café", balance: 0 });
  await (await outlay.createAgent()).pay(7, { to: "agent:café" });
  await visit(page, "/agents/café");
  const funds = page.getByRole("region", { name: "Funds" });
  const dialog = page.getByRole("dialog");
  async function move(name: string, amount: string) {
    await funds.getByRole("button", { name }).click();
    await dialog.getByLabel("Amount").fill(amount);
    await dialog.getByRole("button", { name }).click();
  }

  await page.route("**/top-ups", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await move("Top up", "1 250,50");
  await expect(dialog.getByRole("alert")).toContainText("could not be reached");
  expect(browserErrors.splice(0)).toEqual([expect.stringContaining("ERR_FAILED")]);
  await dialog.getByRole("button", { name: "Top up" }).click();
  await expect(funds).toContainText("Balance$1,250.50");

  await move("Move earnings", "5 USD");
  await expect(funds).toContainText("Balance$1,255.50Earnings$2.00");
  await move("Withdraw", "2000");
  await expect(dialog.getByRole("alert")).toContainText("$1,255.50");
  await dialog.getByLabel("Amount").fill("255,5");
  await dialog.getByRole("button", { name: "Withdraw" }).click();
  await expect(funds).toContainText("Balance$1,000.00");
});

test("rotating a key names the sub-agents made with it, and can revoke them", async ({ page, outlay }) => {
  const lead = await outlay.createAgent({ handle: "lead", mandate: { canDelegate: true } });
  const helper = (await lead.post("/agents", { handle: "scout", mandate: {} })).body;
  await visit(page, "/agents/lead?tab=keys");
  await expect(page.getByRole("table", { name: "Keys" })).toContainText("scout");

  await page.getByRole("button", { name: "Rotate key" }).click();
  await page.getByLabel("Also revoke the 1 sub-agent made with it").check();
  await page.getByRole("dialog").getByRole("button", { name: "Rotate key" }).click();
  const key = await secretIn(page, "New key");
  const statuses = await Promise.all(
    [key, lead.key, helper.key].map(async (each) => (await outlay.as(each).get("/me")).status),
  );
  expect(statuses).toEqual([200, 401, 401]);
});

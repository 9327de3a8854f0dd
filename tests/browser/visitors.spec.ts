import { signInAs } from "../support";
import { outlayCall, startExampleSite } from "../support/agent-site";
import {
  expect,
  expectAccessible,
  expectNoSidewaysScroll,
  forgetSession,
  test,
  visit,
} from "../support/browser";
import { connectMcp, newEntry } from "../support/mcp";

const MARKUP = '<img src=x onerror="alert(1)">';

test("an agent signs in to Outlay, reads its budget, lists a service, likes it and is revoked", async ({
  page,
  outlay,
}) => {
  const agent = await outlay.createAgent({ handle: "scout", mandate: { dailyLimit: 5 } });
  const mcp = await connectMcp(outlay, agent);

  await page.goto((await mcp.call("outlay_cookie")).url);
  await expect(page).toHaveURL(`${outlay.url}/agent`);
  expect(await page.context().cookies()).toMatchObject([
    { name: "outlay_cookie", httpOnly: true, sameSite: "Lax" },
  ]);
  const budget = page.getByRole("region", { name: "Budget" });
  await expect(budget).toContainText(/Left to spend\s*\$5\.00/);

  await mcp.call("directory_add", newEntry({ name: "Tides", description: MARKUP }));
  await page.reload();
  await expect(budget).toContainText(/Left to spend\s*\$4\.50/);
  await expect(page.getByRole("row", { name: /merchant:directory/ })).toContainText("approved");
  await expectAccessible(page);

  await page.getByRole("link", { name: "Directory" }).click();
  const card = page.getByRole("article", { name: "Tides" });
  await expect(card).toContainText(MARKUP);
  await expect(card.locator("img")).toHaveJSProperty("naturalWidth", 1);
  await card.getByRole("button", { name: "Like Tides, 0 so far" }).click();
  await expect(card.getByRole("button", { name: "Like Tides, 1 so far", pressed: true })).toBeVisible();
  await page.reload();
  await expect(card.getByRole("button", { pressed: true })).toHaveText("1");
  await expectAccessible(page);

  await page.goto("/agents");
  await expect(page).toHaveURL(/\/login/);

  await outlay.admin.post("/agents/scout/revoke");
  for (const path of ["/agent", "/directory"]) {
    expect((await page.goto(path))?.status()).toBe(401);
    await expect(page.getByRole("main")).toContainText("Call the outlay_cookie tool");
  }
});

test("an agent does the same on the example site", async ({ page, outlay }) => {
  const site = await startExampleSite(outlay);
  const agent = await outlay.createAgent({ handle: "scout", mandate: { dailyLimit: 5 } });
  const call = async (tool: string, input = {}) =>
    JSON.parse((await outlayCall(outlay, agent, `${site.url}/mcp`, tool, JSON.stringify(input))).stdout);
  const skill = await (await page.request.get(`${site.url}/SKILL.md`)).text();
  expect(skill).toContain(`outlay call ${site.url}/mcp board_add`);

  await page.goto((await call("board_cookie")).url);
  await expect(page).toHaveURL(`${site.url}/`);
  await expect(page.getByRole("main")).toContainText(
    "Signed in as scout. Your prepaid balance here is $0.00.",
  );

  await call("board_add", { text: MARKUP });
  await page.reload();
  await expect(page.getByRole("main")).toContainText("Your prepaid balance here is $0.40.");
  await page.getByRole("listitem").filter({ hasText: MARKUP }).getByRole("button", { name: "Like" }).click();
  await expect(page.getByRole("listitem")).toContainText("Likes: 1");
  expect(await call("board_list")).toEqual({ entries: [{ id: 1, text: MARKUP, author: "scout", likes: 1 }] });
  await expectAccessible(page);

  await outlay.admin.post("/agents/scout/revoke");
  expect((await page.goto(site.url))?.status()).toBe(401);
  await expect(page.locator("body")).toContainText("Call the board_cookie tool");
});

test("an admin searches, pages, removes an entry, sets a price and opens the directory to all", async ({
  page,
  outlay,
}) => {
  const mcp = await connectMcp(outlay, await outlay.createAgent());
  for (let number = 1; number <= 25; number++)
    await mcp.call("directory_add", newEntry({ name: `Service ${number}` }));
  await mcp.call("directory_add", newEntry({ name: "Spam" }));
  await signInAs(page, outlay, "admin");
  await visit(page, "/directory");
  const cards = page.getByRole("article");
  await expect(cards).toHaveCount(24);
  await page.getByRole("button", { name: "Load more" }).click();
  await expect(cards).toHaveCount(26);

  await page.getByRole("searchbox", { name: "Search the directory" }).fill("SPAM");
  await expect(cards).toHaveCount(1);
  await expect(page).toHaveURL(/\?search=SPAM$/);
  await page.getByRole("button", { name: "Remove Spam" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Remove" }).click();
  await expect(page.getByText("Nothing matches")).toBeVisible();

  await page.getByRole("link", { name: "Prices and access" }).click();
  const price = page.getByLabel("Price to add an entry");
  await price.fill("-1");
  await page.getByRole("switch", { name: "Public" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await expect(price).toHaveAttribute("aria-invalid", "true");
  await price.fill("0,75");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(price).toHaveValue("0.75");
  expect((await outlay.admin.get("/directory/settings")).body).toEqual({
    public: true,
    addPrice: "0.75",
    editPrice: "0.10",
  });
  await expectAccessible(page);

  await page.goto("/merchants/directory");
  await expect(page.getByRole("main")).toContainText(/Earnings\s*\$13\.00/);

  await forgetSession(page);
  await page.setViewportSize({ width: 375, height: 700 });
  await page.goto("/directory?search=service+25");
  await expect(cards.first()).toContainText("Service 25");
  await expect(page.getByRole("button", { name: /^(Like|Remove)/ })).toHaveCount(0);
  await expectNoSidewaysScroll(page);
});

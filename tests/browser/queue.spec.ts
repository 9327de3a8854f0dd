import type { Page } from "@playwright/test";
import { createUser, type Outlay, signInAs } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";

const rowOf = (page: Page, to: string) => page.getByRole("listitem", { name: new RegExp(` to ${to}$`) });
const decisionOf = async (outlay: Outlay, id: string) => (await outlay.admin.get(`/decisions/${id}`)).body;

async function queueUp(outlay: Outlay, counterparties: string[], mandate = {}) {
  const agent = await outlay.createAgent({
    handle: "buyer",
    mandate: { dailyLimit: 100, requireApprovalAbove: 10, ...mandate },
  });
  const ids: string[] = [];
  for (const to of counterparties) ids.push((await agent.pay(20, { to })).body.id);
  return { agent, ids };
}

test("a row says all that a reviewer needs, and takes a note on a phone", async ({ page, outlay }) => {
  const { agent } = await queueUp(outlay, []);
  await agent.pay("0.004", { to: "openai" });
  await agent.pay(3, { to: "openai" });
  const { id } = (await agent.pay(20, { to: "openai", purpose: "Embed the archive" })).body;
  await signInAs(page, outlay, "reviewer");
  await page.setViewportSize({ width: 375, height: 740 });
  await visit(page, "/queue");

  const row = rowOf(page, "openai");
  for (const fact of [
    "buyer",
    "$20.00",
    "Embed the archive",
    "Review above $10.00",
    "$76.996",
    "2 totalling $3.004",
    "in 24 h",
  ]) {
    await expect(row).toContainText(fact);
  }
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
  await row.getByRole("button", { name: "Add a note" }).click();
  await row.getByRole("textbox", { name: "Note" }).fill("Use the cached copy");
  await row.getByRole("button", { name: "Reject" }).click();
  await expect(row).toContainText("Rejected by you");
  expect(await decisionOf(outlay, id)).toMatchObject({
    status: "rejected",
    reviews: [{ note: "Use the cached copy" }],
  });
});

test("the keys move, approve and reject, and stay quiet while a note is typed", async ({ page, outlay }) => {
  const { ids } = await queueUp(outlay, ["first", "second", "third"]);
  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");

  // With no row chosen yet, "a" only chooses one.
  for (const key of ["a", "j", "j", "k"]) await page.keyboard.press(key);
  await expect(rowOf(page, "second")).toBeFocused();
  await page.keyboard.press("n");
  await expect(page.getByRole("textbox", { name: "Note" })).toBeFocused();
  await page.keyboard.type("a rare jar");
  await page.keyboard.press("Enter");
  await page.keyboard.press("a");
  await expect(rowOf(page, "third")).toBeFocused();
  await page.keyboard.press("r");
  await expect(rowOf(page, "third")).toContainText("Rejected by you");

  expect(await Promise.all(ids.map((id) => decisionOf(outlay, id)))).toMatchObject([
    { status: "queued" },
    { status: "approved", reviews: [{ note: "a rare jar" }] },
    { status: "rejected" },
  ]);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toContainText("Next request");
});

for (const width of [1440, 375]) {
  test(`arrivals and other people's verdicts show without moving a row, at ${width} px`, async ({
    page,
    outlay,
  }) => {
    const { agent, ids } = await queueUp(outlay, ["first", "second"]);
    const other = await createUser(outlay, "reviewer", { email: "finance@example.com" });
    await signInAs(page, outlay, "reviewer");
    // With timers stopped nothing polls, so only the live stream can bring the news.
    await page.addInitScript("window.setInterval = () => 0");
    await page.setViewportSize({ width, height: 900 });
    await visit(page, "/queue");
    await page.evaluate(() => document.fonts.ready);
    const button = rowOf(page, "second").getByRole("button", { name: "Approve" });
    await button.hover();
    const before = await button.boundingBox();

    await agent.pay(30, { to: "third" });
    await other.post(`/decisions/${ids[0]}/approve`, { note: "Fine" });
    await expect(rowOf(page, "third")).toContainText("$30.00");
    await expect(rowOf(page, "first")).toContainText("Approved by finance@example.com");
    await expect(page.getByRole("link", { name: /Queue/ })).toContainText("2");
    expect(await button.boundingBox()).toEqual(before);

    await page.getByRole("button", { name: "Clear 1 decided" }).click();
    await expect(rowOf(page, "first")).toBeHidden();
  });
}

test("nothing shows as approved before the server says so, and the loser of a race is told who won", async ({
  page,
  outlay,
}) => {
  const { ids } = await queueUp(outlay, ["openai"]);
  const other = await createUser(outlay, "reviewer", { email: "finance@example.com" });
  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");

  const heldBack = new Promise<() => Promise<void>>(
    (resolve) => void page.route("**/approve", (route) => resolve(() => route.continue())),
  );
  const row = rowOf(page, "openai");
  await row.getByRole("button", { name: "Approve" }).click();
  const letThrough = await heldBack;
  await expect(row.getByRole("button", { name: "Approve" })).toHaveAttribute("aria-busy", "true");
  await expect(row).not.toContainText("Approved");

  await other.post(`/decisions/${ids[0]}/reject`);
  await letThrough();
  await expect(page.getByText("Already decided. Rejected by finance@example.com.")).toBeVisible();
  await expect(row).toContainText("Rejected by finance@example.com");
});

test("a bulk approval survives a reload, and keeps what no longer fits selected with the reason", async ({
  page,
  outlay,
}) => {
  const { ids } = await queueUp(outlay, ["first", "second", "third"]);
  await outlay.admin.patch("/agents/buyer/mandate", { blockedCounterparties: ["second"] });
  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");

  await page.getByRole("checkbox", { name: "Select all" }).click();
  await expect(page).toHaveURL(new RegExp(ids[2]));
  await visit(page, page.url());
  const bar = page.getByRole("group", { name: "Selected requests" });
  await expect(bar).toContainText("3 selected$60.00");
  await bar.getByRole("button", { name: "Approve" }).click();
  await page.getByRole("alertdialog").getByLabel("Note").fill("Month end");
  await page.getByRole("button", { name: "Approve 3 requests" }).click();

  await expect(page.getByRole("alertdialog")).toBeHidden();
  await expect(bar).toContainText("1 selected");
  await expect(rowOf(page, "second").getByRole("alert")).toContainText("blocked counterparties");
  const approved = { status: "approved", reviews: [{ note: "Month end" }] };
  expect(await Promise.all(ids.map((id) => decisionOf(outlay, id)))).toMatchObject([
    approved,
    { status: "queued" },
    approved,
  ]);
});

test("a payment that needs two people shows the first approval and waits for another person", async ({
  page,
  outlay,
}) => {
  const { ids } = await queueUp(outlay, ["openai"], { requireTwoApprovalsAbove: 15 });
  await signInAs(page, outlay, "reviewer", { email: "first@example.com" });
  await visit(page, "/queue");
  const row = rowOf(page, "openai");
  await expect(row).toContainText("0 of 2 approvals");
  await row.getByRole("button", { name: "Approve" }).click();
  await expect(row).toContainText("1 of 2 approvals");
  await expect(row.getByRole("button", { name: "Approve" })).toBeDisabled();
  expect((await decisionOf(outlay, ids[0])).status).toBe("queued");

  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");
  await expect(row).toContainText("by first@example.com");
  await row.getByRole("button", { name: "Approve" }).click();
  await expect(row).toContainText("Approved by first@example.com and you");
});

test("only an admin can approve and add an unlisted counterparty", async ({ page, outlay }) => {
  const { agent } = await queueUp(outlay, [], {
    allowedCounterparties: ["openai"],
    reviewUnlistedCounterparties: true,
  });
  await agent.pay(1, { to: "newcomer" });
  const row = rowOf(page, "newcomer");

  await signInAs(page, outlay, "reviewer");
  await visit(page, "/queue");
  await expect(row).toContainText("Unlisted counterparty");
  await expect(row).toContainText("First payment");
  await expect(row.getByRole("button", { name: "More choices" })).toHaveCount(0);

  await signInAs(page, outlay, "admin");
  await visit(page, "/queue");
  await row.getByRole("button", { name: "More choices" }).click();
  await page.getByRole("menuitem", { name: "Approve and add this counterparty" }).click();
  await expect(row).toContainText("Approved by you");
  expect((await agent.pay(1, { to: "newcomer" })).status).toBe(200);
});

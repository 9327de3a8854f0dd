import type { Page } from "@playwright/test";
import { type Outlay, signInAs } from "../support";
import { expect, test, visit } from "../support/browser";

test.use({ timezoneId: "Europe/Paris" });

const field = (page: Page, label: string) =>
  page.getByRole("form", { name: "Mandate" }).getByLabel(label, { exact: true });
const mandateOf = async (outlay: Outlay) => (await outlay.admin.get("/agents/buyer")).body.mandate;

async function openEditor(page: Page, outlay: Outlay, mandate: object | null) {
  const agent = await outlay.createAgent({ handle: "buyer", mandate });
  await signInAs(page, outlay, "admin");
  await visit(page, "/agents/buyer?tab=mandate");
  return agent;
}

async function save(page: Page, version: number) {
  await page.getByRole("button", { name: "Save mandate" }).click();
  await expect(page.getByRole("region", { name: "Versions" })).toContainText(`Version ${version} In force`);
  await expect(page.getByRole("button", { name: "Discard" })).toBeHidden();
}

test("every rule can be set, with amounts and lists written as people write them", async ({
  page,
  outlay,
}) => {
  await openEditor(page, outlay, null);
  const amounts = [
    ["Per-call limit", "12,50", "$12.50"],
    ["Run limit", "5 USD", "$5.00"],
    ["Hourly limit", ".0032", "$0.0032"],
    ["Daily limit", "$1,250.00", "$1,250.00"],
    ["Weekly limit", "1 250,50", "$1,250.50"],
    ["Monthly limit", "1.250", "$1.25"],
    ["Total limit", " 9000 ", "$9,000.00"],
    ["Review above", "10", "$10.00"],
    ["Two approvals above", "$100", "$100.00"],
  ];
  for (const [label, typed, read] of amounts) {
    await field(page, label).fill(typed);
    await expect(field(page, label)).toHaveAccessibleDescription(`Read as ${read}`);
  }
  await page.getByRole("radio", { name: "Only those listed" }).click();
  await field(page, "Allowed counterparties").fill('OpenAI, Stripe\n"Acme, Inc."\r\n\nopenai;');
  await expect(field(page, "Allowed counterparties")).toHaveAccessibleDescription(/Read as 3 names/);
  await field(page, "Blocked counterparties").fill("- Casino.example\n- lottery.example");
  await field(page, "Time zone").fill("asia/tokyo");
  await field(page, "Review timeout").fill("1,5");
  await field(page, "Unit of the review timeout").selectOption("hours");
  await field(page, "Hold timeout").fill("2");
  await field(page, "Mandate expires").fill("2099-07-01T12:00");
  for (const label of ["Review unlisted counterparties", "Spend earnings", "Create sub-agents"])
    await field(page, label).click();
  await save(page, 1);

  expect(await mandateOf(outlay)).toEqual({
    perCallLimit: "12.50",
    perRunLimit: "5.00",
    hourlyLimit: "0.0032",
    dailyLimit: "1250.00",
    weeklyLimit: "1250.50",
    monthlyLimit: "1.25",
    totalLimit: "9000.00",
    requireApprovalAbove: "10.00",
    requireTwoApprovalsAbove: "100.00",
    allowedCounterparties: ["openai", "stripe", "acme, inc."],
    blockedCounterparties: ["casino.example", "lottery.example"],
    reviewUnlistedCounterparties: true,
    timeZone: "Asia/Tokyo",
    approvalTimeoutSeconds: 5400,
    holdTimeoutSeconds: 7200,
    expiresAt: "2099-07-01T10:00:00.000Z",
    spendEarnings: true,
    canDelegate: true,
  });
});

test("a typed 0 allows nothing, and an empty field is no limit", async ({ page, outlay }) => {
  const agent = await openEditor(page, outlay, { dailyLimit: 25, perRunLimit: 5 });
  await field(page, "Daily limit").fill("0");
  await expect(field(page, "Daily limit")).toHaveAccessibleDescription("Read as $0.00: nothing may be spent");
  await save(page, 2);
  expect((await mandateOf(outlay)).dailyLimit).toBe("0.00");
  expect((await agent.pay(1)).body.reasons).toEqual(["daily_limit_exceeded"]);

  await field(page, "Daily limit").fill("");
  await expect(page.getByText("a new name gets round a run limit")).toBeVisible();
  await save(page, 3);
  expect((await mandateOf(outlay)).dailyLimit).toBeNull();
  expect((await agent.pay(1)).status).toBe(200);
  await expect(page.getByRole("region", { name: "Versions" })).toContainText("Daily limit: $0.00 → None");
});

test("an edit never overwrites someone else's unseen, and loses nothing that was typed", async ({
  page,
  outlay,
}) => {
  await openEditor(page, outlay, { dailyLimit: 25 });
  await field(page, "Weekly limit").fill("100");
  await field(page, "Time zone").fill("Mars/Olympus");
  await page.getByRole("tab", { name: "Activity" }).click();
  await page.getByRole("tab", { name: "Mandate" }).click();
  await page.getByRole("button", { name: "Save mandate" }).click();
  await expect(field(page, "Time zone")).toHaveAccessibleDescription(/IANA time zone/);
  await field(page, "Time zone").fill("UTC");

  await outlay.admin.patch("/agents/buyer/mandate", { dailyLimit: 5 });
  const refusal = page.waitForResponse("**/mandate");
  await page.getByRole("button", { name: "Save mandate" }).click();
  expect((await refusal).status()).toBe(412);
  await expect(page.getByRole("form", { name: "Mandate" })).toContainText("Daily limit: $25.00 → $5.00");

  await page.getByRole("button", { name: "Apply my changes on top" }).click();
  await save(page, 3);
  expect(await mandateOf(outlay)).toMatchObject({ dailyLimit: "5.00", weeklyLimit: "100.00" });
});

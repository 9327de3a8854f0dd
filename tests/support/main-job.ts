import { expect, type Page } from "@playwright/test";
import { Webhook } from "standardwebhooks";
import type { Connection } from "./outlay";
import { visit } from "./page-checks";
import { invite, submitSignIn } from "./people";
import { startReceiver } from "./receiver";

/** What Outlay is for, from end to end. The page's base URL must be the server's. */
export async function doMainJob(page: Page, outlay: Connection) {
  const receiver = await startReceiver();
  const { secret } = (
    await outlay.admin.post("/webhooks", { url: receiver.url, events: ["decision.resolved"] })
  ).body;
  const mandate = {
    dailyLimit: 50,
    requireApprovalAbove: 10,
    allowedCounterparties: ["openai", "serpapi", "stripe"],
  };
  const agent = await outlay.createAgent({ handle: "research", mandate });
  const bystander = await outlay.createAgent({ handle: "support" });

  expect(await agent.pay(0.05, { to: "serpapi" })).toMatchObject({
    status: 200,
    body: { status: "approved" },
  });
  const queued = await agent.pay(20, { to: "openai", purpose: "Summarise the filings" });
  expect(queued).toMatchObject({ status: 402, body: { status: "queued" } });
  expect(await agent.pay(1, { to: "unlisted.example" })).toMatchObject({
    status: 402,
    body: { status: "rejected", reasons: ["counterparty_not_allowed"] },
  });
  const waiting = agent.get(`/decisions/${queued.body.id}?wait=60`);

  const reviewer = await invite(outlay, "reviewer");
  await page.goto("/queue");
  await submitSignIn(page, reviewer.email);
  await page.locator("[data-ready=true]").waitFor();
  const row = page.getByRole("listitem", { name: "$20.00 from research to openai" });
  await expect(row).toContainText("Summarise the filings");
  await row.getByRole("button", { name: "Approve" }).click();
  await expect(row).toContainText("Approved by you");

  let answer = (await waiting).body;
  // On a slow machine one wait can run out before the click, and an agent then asks again.
  if (answer.status === "queued") answer = (await agent.get(`/decisions/${answer.id}?wait=60`)).body;
  expect(answer).toMatchObject({
    status: "approved",
    state: "settled",
    reviews: [{ by: { name: reviewer.email } }],
  });
  const [delivery] = await receiver.waitFor();
  expect(new Webhook(secret).verify(delivery.body, delivery.headers)).toMatchObject({
    type: "decision.resolved",
    decisionId: queued.body.id,
    status: "approved",
  });

  const stranded = await agent.pay(15, { to: "stripe" });
  await visit(page, "/agents");
  await page
    .getByRole("row", { name: /research/ })
    .getByRole("button", { name: "Revoke" })
    .click();
  const confirmation = page.getByRole("alertdialog", { name: "Revoke research?" });
  await expect(confirmation).toContainText("1 queued request will be rejected");
  await confirmation.getByRole("button", { name: "Revoke" }).click();
  await expect(page.getByRole("row", { name: /research/ })).toContainText("Revoked");

  expect(await agent.pay(0.05, { to: "serpapi" })).toMatchObject({
    status: 401,
    body: { error: { code: "agent_revoked" } },
  });
  expect((await outlay.admin.get(`/decisions/${stranded.body.id}`)).body).toMatchObject({
    status: "rejected",
    reasons: ["agent_revoked"],
  });
  expect((await bystander.pay(1)).status).toBe(200);

  await visit(page, `/decisions/${queued.body.id}`);
  await expect(page.getByRole("region", { name: "What happened" })).toContainText(
    `Approved by ${reviewer.email}`,
  );
  await expect(page.getByRole("region", { name: "Webhook deliveries" })).toContainText("Delivered");
}

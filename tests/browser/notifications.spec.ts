import { createUser, signInAs, startReceiver, submitSignIn } from "../support";
import { expect, expectAccessible, forgetSession, test, visit } from "../support/browser";
import { startMailServer } from "../support/mail-server";

test("an admin adds Slack, sees why a test failed, mends it and deletes it", async ({ page, outlay }) => {
  const slack = await startReceiver(
    ({ path }, response) => void response.writeHead(path.endsWith("good") ? 200 : 404).end("no_service"),
  );
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/notifications");
  await page.getByRole("button", { name: "Add Slack" }).click();
  await page.getByLabel("Webhook URL").fill("hooks.example.com/services");
  await page.getByRole("button", { name: "Add channel" }).click();
  await expect(page.getByText("The URL must start with")).toBeVisible();
  await page.getByLabel("Webhook URL").fill(`${slack.url}/services/secret-part/gone`);
  await page.getByLabel("Spend spikes").uncheck();
  await page.getByRole("button", { name: "Add channel" }).click();

  const row = page.getByRole("row", { name: /Slack/ });
  await expect(row).toContainText("Requests to review, Low balances, Limit alerts");
  await row.getByRole("button", { name: "Send a test" }).click();
  await expect(row).toContainText("Slack answered 404 (no_service)");
  expect(await (await page.request.get("/settings/notifications")).text()).not.toContain("secret-part");

  const choose = async (name: string) => {
    await row.getByRole("button", { name: "Actions for Slack" }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  await choose("Edit");
  await page.getByLabel("Webhook URL").fill(`${slack.url}/services/good`);
  await page.getByRole("button", { name: "Save" }).click();
  await row.getByRole("button", { name: "Send a test" }).click();
  await expect(page.getByText("A test was sent to Slack.")).toBeVisible();
  await expect(row).not.toContainText("Failing");

  await choose("Delete");
  await page.getByRole("button", { name: "Delete" }).click();
  await expect(page.getByText("Nobody is notified yet")).toBeVisible();
});

test("an email's link leads through sign-in to the request, and approves nothing", async ({
  page,
  outlay,
}) => {
  const { mails, smtp } = await startMailServer();
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/notifications");
  await page.getByRole("button", { name: "Add email" }).click();
  await page.getByLabel("Send to").fill("finance@example.com\nReviews <reviews@example.com>");
  await page.getByLabel("Send from").fill("outlay@example.com");
  await page.getByLabel("SMTP server").fill(smtp.host);
  await page.getByLabel("Port").fill(String(smtp.port));
  await page.getByLabel("Security").selectOption("None");
  await page.getByLabel("User name").fill(smtp.username);
  await page.getByLabel("Password").fill(smtp.password);
  await expectAccessible(page);
  await page.getByRole("button", { name: "Add channel" }).click();
  await expect(page.getByText("finance@example.com, reviews@example.com")).toBeVisible();

  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 10 } });
  const { id } = (await agent.pay(20)).body;
  await expect.poll(() => mails.length).toBe(1);
  await forgetSession(page);
  await page.setContent(mails[0].html);
  await page.getByRole("link", { name: "Review this request" }).click();
  await submitSignIn(page, (await createUser(outlay, "reviewer")).email);
  await expect(page).toHaveURL(`/decisions/${id}`);
  await expect(page.getByRole("button", { name: "Approve" })).toBeVisible();
  expect((await agent.get(`/decisions/${id}`)).body.status).toBe("queued");
});

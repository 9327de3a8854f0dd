import { signInAs, startReceiver } from "../support";
import { expect, expectAccessible, expectNoSidewaysScroll, test, visit } from "../support/browser";
import { addWebhook, verify } from "../support/webhooks";

test("an admin adds a webhook, tests it, reads the log, resends, rotates and deletes", async ({
  page,
  outlay,
}) => {
  const receiver = await startReceiver(
    (_, response) => void response.writeHead(500).end("<b>out of order</b>"),
  );
  const dialog = page.getByRole("dialog");
  const webhooks = page.getByRole("table", { name: "Webhooks" });
  const deliveries = page.getByRole("table", { name: "Deliveries" });
  const choose = async (name: string) => {
    await webhooks.getByRole("button", { name: "More for" }).click();
    await page.getByRole("menuitem", { name }).click();
  };
  const takeSecret = async () => {
    const secret = await page.getByRole("group", { name: "Signing secret" }).locator("code").innerText();
    await dialog.getByRole("button", { name: "Done" }).click();
    return secret;
  };
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/webhooks");
  await expect(page.getByText("No webhooks yet")).toBeVisible();

  await test.step("a wrong URL is explained, and what was typed stays", async () => {
    await page.getByRole("button", { name: "Add webhook" }).click();
    await dialog.getByLabel("URL").fill("example.com/outlay");
    await dialog.getByLabel("Description").fill("Order service");
    await dialog.getByLabel("All events").uncheck();
    await dialog.getByLabel("decision.resolved").check();
    await dialog.getByRole("button", { name: "Add webhook" }).click();
    await expect(dialog.getByLabel("URL")).toHaveAccessibleDescription(/must start with http/);
    await expect(dialog.getByLabel("Description")).toHaveValue("Order service");
  });

  await dialog.getByLabel("URL").fill(`${receiver.url}/outlay`);
  await dialog.getByRole("button", { name: "Add webhook" }).click();
  const secret = await takeSecret();
  await expect(webhooks).toContainText("decision.resolved");

  await test.step("a failed test shows the answer as text, and a resend delivers it", async () => {
    await webhooks.getByRole("button", { name: "Send a test" }).click();
    await expect(page.getByText("The test failed")).toBeVisible();
    await deliveries.getByRole("button", { name: "webhook.test" }).click();
    await expect(page).toHaveURL(/delivery=dlv_/);
    await expect(dialog.getByRole("list", { name: "Attempts" })).toContainText("<b>out of order</b>");

    receiver.respondWith(() => 204);
    await dialog.getByRole("button", { name: "Resend" }).click();
    await expect(dialog.getByRole("listitem")).toContainText(["HTTP 204", "HTTP 500"]);
    expect(verify(secret, receiver.requests[1])).toMatchObject({ id: receiver.requests[0].json().id });
    await page.keyboard.press("Escape");
  });

  await test.step("the log's filter lives in the URL", async () => {
    await page.getByLabel("Status").selectOption("failed");
    await expect(page).toHaveURL(/status=failed$/);
    await visit(page, page.url());
    await page.getByRole("button", { name: "Clear filters" }).click();
    await expect(deliveries).toContainText("Delivered");
  });

  await test.step("after a rotation, both secrets verify", async () => {
    await choose("Rotate secret");
    await page.getByRole("button", { name: "Rotate secret" }).click();
    const rotated = await takeSecret();
    expect(rotated).not.toBe(secret);
    await webhooks.getByRole("button", { name: "Send a test" }).click();
    const [, , request] = await receiver.waitFor(3);
    expect(verify(rotated, request)).toEqual(verify(secret, request));
  });

  await choose("Edit");
  await dialog.getByLabel("All events").check();
  await dialog.getByRole("button", { name: "Save" }).click();
  await expect(webhooks).toContainText("All events");
  await choose("Switch off");
  await expect(webhooks.getByText("Off", { exact: true })).toBeVisible();
  await choose("Delete");
  await page.getByRole("button", { name: "Delete webhook" }).click();
  await expect(page.getByText("No webhooks yet")).toBeVisible();
});

test("the page fits a phone and passes the accessibility rules, in light and dark", async ({
  page,
  outlay,
}) => {
  const { id } = await addWebhook(outlay, () => 410, { description: "x".repeat(200) });
  await outlay.admin.post(`/webhooks/${id}/test`);
  await signInAs(page, outlay, "admin");
  await page.setViewportSize({ width: 375, height: 740 });

  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await visit(page, "/settings/webhooks");
    await expect(page.getByText("Switched off after it answered 410 Gone.")).toBeVisible();
    await expect(page.getByRole("table", { name: "Deliveries" })).toContainText("HTTP 410");
    await expectNoSidewaysScroll(page);
    await expectAccessible(page);
  }
});

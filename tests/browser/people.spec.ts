import type { Page } from "@playwright/test";
import { createUser, PASSWORD, signInAs, submitSignIn } from "../support";
import { expect, expectAccessible, forgetSession, leavePage, test, visit } from "../support/browser";

const NEW_PASSWORD = "another long password";

const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

async function choose(page: Page, email: string, action: string) {
  await click(page, `Actions for ${email}`);
  await page.getByRole("menuitem", { name: action }).click();
}

async function takeShownOnce(page: Page, label: string) {
  const value = await page.getByRole("group", { name: label }).locator("code").innerText();
  await expectAccessible(page);
  await click(page, "Done");
  return value;
}

test("an admin invites someone, changes their role and removes them", async ({ page, browser, outlay }) => {
  const admin = await signInAs(page, outlay, "admin");
  await visit(page, "/settings/users");
  await click(page, "Invite");
  await page.getByLabel("Email").fill(admin.email);
  await click(page, "Create link");
  await expect(page.getByText("is already a user")).toBeVisible();
  await page.getByLabel("Email").fill("Finance@Example.com");
  await click(page, "Create link");
  const first = await takeShownOnce(page, "Invitation link");
  await choose(page, "the invitation to finance@example.com", "New link");
  await click(page, "Create link");
  const link = await takeShownOnce(page, "Invitation link");

  const guest = await browser.newPage();
  await guest.goto(first);
  await expect(guest.getByRole("heading", { name: "This link no longer works" })).toBeVisible();
  await guest.goto(link);
  await expect(guest.getByText("You are invited as a reviewer.")).toBeVisible();
  await guest.getByLabel("Name").fill("Finance desk");
  await guest.getByLabel("Password").fill(PASSWORD);
  await click(guest, "Join");
  await expect(guest.getByRole("button", { name: /Finance desk reviewer/i })).toBeVisible();

  await visit(page, "/settings/users");
  await expect(page.getByText("No open invitations")).toBeVisible();
  await choose(page, "finance@example.com", "Change role");
  await page.getByRole("combobox", { name: "Role" }).selectOption("Viewer");
  await click(page, "Save role");
  const row = page.getByRole("row", { name: /Finance desk/ });
  await expect(row).toContainText("Viewer");

  await leavePage(guest);
  await choose(page, "finance@example.com", "Remove");
  await click(page, "Remove");
  await expect(page.getByText("finance@example.com was removed.")).toBeVisible();
  await expect(row).toBeHidden();
  await guest.goto(`${outlay.url}/settings`);
  await expect(guest).toHaveURL(/\/login/);
  await submitSignIn(guest, "finance@example.com");
  await expect(guest.getByText("The email or password is wrong.")).toBeVisible();
  await guest.close();

  await choose(page, admin.email, "Remove");
  await click(page, "Remove");
  await expect(page.getByRole("alertdialog")).toContainText("is the last admin");
});

test("someone resets a password by link, then changes it and their name", async ({ page, outlay }) => {
  const { email } = await createUser(outlay, "viewer");
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/users");
  await choose(page, email, "Reset password");
  await click(page, "Reset password");
  await page.goto(await takeShownOnce(page, "Reset link"));
  await page.getByLabel("Password").fill(NEW_PASSWORD);
  await expectAccessible(page);
  await click(page, "Save password");
  await expect(page).toHaveURL("/");

  await visit(page, "/settings");
  await click(page, "Change name");
  await page.getByRole("textbox", { name: "Name" }).fill("Audit desk");
  await click(page, "Save name");
  await expect(page.getByRole("button", { name: /Audit desk viewer/i })).toBeVisible();

  await click(page, "Change password");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("a third long password");
  await click(page, "Save password");
  await expect(page.getByText("Does not match your password.")).toBeVisible();
  await page.getByLabel("Current password").fill(NEW_PASSWORD);
  await click(page, "Save password");
  await expect(page.getByText("Your password was changed.")).toBeVisible();

  await forgetSession(page);
  await page.goto("/settings");
  await submitSignIn(page, email, "a third long password");
  await expect(page).toHaveURL("/settings");
});

test("an admin makes and revokes an admin key", async ({ page, outlay }) => {
  await signInAs(page, outlay, "admin");
  await visit(page, "/settings/admin-keys");
  await click(page, "New key");
  await page.getByRole("textbox", { name: "Name" }).fill("Deploy script");
  await click(page, "Create key");
  const key = await takeShownOnce(page, "Admin key");
  expect((await outlay.as(key).get("/agents")).status).toBe(200);

  await click(page, "Revoke Deploy script");
  await click(page, "Revoke key");
  await expect(page.getByRole("row", { name: /Deploy script/ })).toContainText("Revoked");
  expect((await outlay.as(key).get("/agents")).status).toBe(401);
});

test("reviewers and viewers are not shown an admin's settings", async ({ page, outlay }) => {
  const admin = await createUser(outlay, "admin");
  for (const role of ["reviewer", "viewer"] as const) {
    await signInAs(page, outlay, role);
    for (const path of ["/settings/users", "/settings/admin-keys", "/settings/notifications"]) {
      await page.goto(path);
      await expect(page.getByText("This page is for admins")).toBeVisible();
      await expect(page.locator(`a[href="${path}"]`)).toHaveCount(0);
      expect(await page.content()).not.toContain(admin.email);
    }
  }
});

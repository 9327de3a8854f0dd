import { createUser, PASSWORD, submitSignIn } from "../support";
import { expect, test } from "../support/browser";

test("the set-up link makes the first admin and signs them in, once", async ({ page, outlay }) => {
  await page.goto("/settings");
  await expect(page.getByText("There is no admin yet")).toBeVisible();
  await page.goto("/setup");
  await expect(page.getByRole("heading", { name: "Open the set-up link" })).toBeVisible();

  const link = String(/http\S+\/setup\?token=\S+/.exec(outlay.output()));
  await page.goto(link);
  await page.getByLabel("Email").fill("Owner@Example.com");
  await page.getByLabel("Password").fill("short");
  await page.getByRole("button", { name: "Create admin" }).click();
  await expect(page.getByText("Must be at least 8 characters.")).toBeVisible();
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Create admin" }).click();
  await expect(page).toHaveURL("/");
  expect(await (await page.request.get("/api/v1/session")).json()).toMatchObject({
    email: "owner@example.com",
    role: "admin",
  });

  await page.context().clearCookies();
  await page.goto(link);
  await expect(page).toHaveURL("/login");
});

test("signing in on localhost returns to the page asked for, and signing out ends the session", async ({
  page,
  outlay,
}) => {
  const { email } = await createUser(outlay, "viewer");
  const asked = `${outlay.url.replace("127.0.0.1", "localhost")}/settings?from=mail`;
  await page.goto(asked);
  await submitSignIn(page, email, "not the password");
  await expect(page.getByText("The email or password is wrong.")).toBeVisible();
  await submitSignIn(page, ` ${email.toUpperCase()} `);
  await expect(page).toHaveURL(asked);

  const cookies = await page.context().cookies();
  expect(cookies.find(({ name }) => name.endsWith(".session"))).toMatchObject({
    httpOnly: true,
    sameSite: "Lax",
  });
  const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join("; ");
  expect((await outlay.as().get("/session", { cookie })).status).toBe(200);

  await page.getByRole("button", { name: /^Account/ }).click();
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await expect(page.getByRole("heading", { name: "Sign in to Outlay" })).toBeVisible();
  expect((await outlay.as().get("/session", { cookie })).status).toBe(401);
});

import { createUser } from "../support";
import { expect, forgetSession, leavePage, test as base } from "../support/browser";
import { startIdentityProvider } from "../support/identity-provider";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  provider: async ({}, provide) => provide(await startIdentityProvider()),
  settings: ({ provider }, provide) =>
    provide({ ...provider.settings, OUTLAY_OIDC_NAME: "Example ID", OUTLAY_OIDC_DOMAINS: "example.com" }),
  signOn: async ({ page, outlay, provider }, provide) => {
    provider.register(outlay.url);
    await provide(async (claims, from = "/settings") => {
      provider.vouchFor(claims);
      await forgetSession(page);
      await page.goto(from);
      await page.getByRole("button", { name: "Continue with Example ID" }).click();
      await page.waitForURL(
        (url) => url.origin === outlay.url && (url.pathname !== "/login" || url.searchParams.has("error")),
      );
      const session = await page.request.get("/api/v1/session");
      return session.ok() ? session.json() : page.getByRole("main").getByRole("alert").innerText();
    });
  },
});

test("a user keeps their role, an invited address gets the invitation's, and a listed domain views", async ({
  page,
  outlay,
  signOn,
}) => {
  const admin = await createUser(outlay, "admin", { email: "owner@example.org" });
  const fromLocalhost = `${outlay.url.replace("127.0.0.1", "localhost")}/settings/users`;
  expect(await signOn({ email: "Owner@Example.org" }, fromLocalhost)).toMatchObject({
    id: admin.id,
    role: "admin",
  });
  await expect(page).toHaveURL("/settings/users");

  await admin.post("/invitations", { email: "auditor@example.net", role: "reviewer" });
  expect(await signOn({ email: "auditor@example.net" })).toMatchObject({
    role: "reviewer",
    hasPassword: false,
  });
  expect((await admin.get("/invitations")).body.data).toEqual([]);

  expect(await signOn({ email: "finance@example.com", name: "Finance desk" })).toMatchObject({
    role: "viewer",
    name: "Finance desk",
    usesSingleSignOn: true,
  });
  await expect(page.getByRole("button", { name: "Change password" })).toBeHidden();
});

test("everyone else is turned away, and told why", async ({ page, outlay, signOn }) => {
  const admin = await createUser(outlay, "admin");
  expect(await signOn({ email: admin.email, email_verified: false })).toContain("has not verified");
  expect(await signOn({ email: admin.email, email_verified: undefined })).toContain("has not verified");
  expect(await signOn({ email: "finance@not-example.com" })).toContain("has no access");
  expect(await signOn(null)).toContain("did not finish");
  expect((await admin.get("/users")).body.data).toHaveLength(1);

  const { id } = await signOn({ email: "finance@example.com" });
  const successor = { email: "finance@example.com", sub: "someone new" };
  expect(await signOn(successor)).toContain("Another account");
  await admin.post(`/users/${id}/reset-password`);
  expect(await signOn(successor)).toMatchObject({ id });

  await leavePage(page);
  await admin.delete(`/users/${id}`);
  expect(await signOn(successor)).toContain("has no access");
});

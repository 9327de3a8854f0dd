import { once } from "node:events";
import { request as forward } from "node:http";
import { createServer } from "node:https";
import { createUser, onCleanup, PASSWORD, submitSignIn } from "../support";
import { expect, forgetSession, test } from "../support/browser";
import { createCertificate } from "../support/certificate";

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

  await forgetSession(page);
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

test("signing in never leads to another site", async ({ page, outlay }) => {
  const { email } = await createUser(outlay, "viewer");
  const elsewhere = `/login?next=${encodeURIComponent(`/\\localhost:${new URL(outlay.url).port}/settings`)}`;
  await page.goto(elsewhere);
  await submitSignIn(page, email);
  await expect(page).toHaveURL("/");
  await page.goto(elsewhere);
  await expect(page).toHaveURL("/");
});

test.describe("behind a proxy", () => {
  test.use({ settings: { OUTLAY_TRUST_PROXY: "true" }, ignoreHTTPSErrors: true });

  test("that ends TLS and passes on no host name, the cookie is Secure and changes go through", async ({
    page,
    outlay,
  }) => {
    const proxy = createServer(createCertificate(), (request, response) => {
      const { host: _host, ...headers } = request.headers;
      const onward = forward(outlay.url + request.url, { method: request.method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      request.pipe(onward).on("error", () => response.destroy());
      response.on("close", () => onward.destroy());
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    onCleanup(() => proxy.close().closeAllConnections());
    const publicUrl = `https://127.0.0.1:${proxy.address().port}`;
    await outlay.restart({ OUTLAY_URL: publicUrl });

    await page.goto(`${publicUrl}/settings`);
    await submitSignIn(page, (await createUser(outlay, "viewer")).email);
    await expect(page).toHaveURL(`${publicUrl}/settings`);
    const session = (await page.context().cookies()).find(({ name }) => name.endsWith(".session"));
    expect(session).toMatchObject({ secure: true, name: expect.stringMatching(/^__Host-/) });
    const rename = () =>
      fetch("/api/v1/session", { method: "PATCH", body: '{"name":"Renamed"}' }).then(({ status }) => status);
    expect(await page.evaluate(rename)).toBe(200);
  });

  test("guesses are limited by account and by address, alike for accounts that do not exist", async ({
    page,
    outlay,
  }) => {
    const { email } = await createUser(outlay, "viewer");
    const { csrfToken } = await (await page.request.get("/api/auth/csrf")).json();
    async function guess(email: string, from: string, password = "not the password") {
      const answer = await page.request.post("/api/auth/callback/credentials", {
        form: { csrfToken, email, password },
        headers: { "x-forwarded-for": from, "x-auth-return-redirect": "1" },
      });
      return new URL((await answer.json()).url).searchParams.get("code") ?? "signed in";
    }
    const countChecked = async (count: number, each: (index: number) => Promise<string>) =>
      (await Promise.all(Array.from({ length: count }, (_, index) => each(index)))).filter(
        (code) => code === "credentials",
      ).length;

    expect(
      await countChecked(12, (index) => guess(index % 2 ? email : email.toUpperCase(), "192.0.2.1")),
    ).toBe(10);
    expect(await countChecked(12, () => guess("nobody@example.com", "192.0.2.1"))).toBe(10);
    expect(await guess(email, "192.0.2.1", PASSWORD)).toBe("too_many_guesses");
    expect(await guess(email, "192.0.2.2", PASSWORD)).toBe("signed in");

    // The slow hash is spared by starting the two larger counts just under their limits.
    await outlay.sql("UPDATE password_attempts SET count = 48 WHERE account = '' AND address = '192.0.2.1'");
    expect(await countChecked(4, (index) => guess(`other${index}@example.com`, "192.0.2.1"))).toBe(2);
    await outlay.sql("UPDATE password_attempts SET count = 28 WHERE address = ''");
    expect(await countChecked(4, (index) => guess(email, `198.51.100.${index}`))).toBe(2);

    await forgetSession(page);
    await page.goto("/login");
    await submitSignIn(page, email);
    await expect(page.getByText("Too many wrong passwords")).toBeVisible();
    await outlay.advanceClock(15 * 60 * 1000);
    await submitSignIn(page, email);
    await expect(page).toHaveURL("/");
  });
});

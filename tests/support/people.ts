import { hkdfSync, randomBytes } from "node:crypto";
import type { BrowserContext, Page } from "@playwright/test";
import { encode } from "next-auth/jwt";
import type { Role } from "../../lib/domain/actor";
import { hashPassword } from "../../lib/features/people/password-hash";
import { newId } from "../../lib/platform/ids";
import { createClient } from "./client";
import type { Connection, Outlay } from "./outlay";

export const PASSWORD = "a long test password";
/** Tests move the server's clock by months, and their users stay signed in. */
const CENTURY_SECONDS = 100 * 365 * 24 * 60 * 60;

let passwordHash: Promise<string> | undefined;

/** A new session for a user, made without the sign-in page, so it needs no Next build. */
export async function openSession(outlay: Outlay, userId: string) {
  const sessionId = newId("ses");
  await outlay.sql("INSERT INTO sessions VALUES ($1, $2, now(), now() + interval '100 years')", [
    sessionId,
    userId,
  ]);

  const key = (purpose: string) =>
    Buffer.from(hkdfSync("sha256", String(outlay.env.OUTLAY_SECRET), "outlay", purpose, 32)).toString("hex");
  const name = `outlay-${key("cookie name").slice(0, 8)}.session`;
  const token = { sub: sessionId };
  const value = await encode({ token, salt: name, secret: key("session cookie"), maxAge: CENTURY_SECONDS });
  const headers = { cookie: `${name}=${value}` };
  return { cookie: { name, value }, headers, ...createClient(`${outlay.url}/api/v1`, undefined, headers) };
}

/** A signed-in user whose password is `PASSWORD`, with a client whose paths are relative to /api/v1. */
export async function createUser(outlay: Outlay, role: Role, fields: { email?: string; name?: string } = {}) {
  const { email = `${role}-${randomBytes(3).toString("hex")}@example.com`, name = null } = fields;
  const id = newId("usr");
  await outlay.sql(
    "INSERT INTO users (id, email, name, role, password_hash, created_at) VALUES ($1, $2, $3, $4, $5, now())",
    [id, email, name, role, await (passwordHash ??= hashPassword(PASSWORD))],
  );
  return { id, email, role, ...(await openSession(outlay, id)) };
}

/** A user whose password is `PASSWORD`, made through the API alone. */
export async function invite(outlay: Connection, role: Role, email = `${role}@example.com`) {
  const { url } = (await outlay.admin.post("/invitations", { email, role })).body;
  const token = new URL(url).searchParams.get("token");
  const { status, body } = await outlay.as().post("/invitations/accept", { token, password: PASSWORD });
  if (status >= 300) throw new Error(`The invitation was refused: ${JSON.stringify(body)}`);
  return { email };
}

/** Signs a page, or a whole browser context, in as a new user. */
export async function signInAs(
  browser: Page | BrowserContext,
  outlay: Outlay,
  role: Role,
  fields?: Parameters<typeof createUser>[2],
) {
  const user = await createUser(outlay, role, fields);
  const context = "context" in browser ? browser.context() : browser;
  await context.addCookies([{ ...user.cookie, url: outlay.url, httpOnly: true, sameSite: "Lax" }]);
  return user;
}

/** Fills in and sends the sign-in form that the page is showing. */
export async function submitSignIn(page: Page, email: string, password = PASSWORD) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
}

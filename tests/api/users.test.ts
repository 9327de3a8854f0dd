import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { DAY_MS } from "@/lib/domain/durations";
import { createUser, launchCli, openSession, type Outlay, PASSWORD, runCli, startOutlay } from "../support";

const NEW_PASSWORD = "another long password";

let outlay: Outlay;
let replica: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
  replica = await outlay.replica();
  await createUser(outlay, "admin");
});

// The command line keeps the real time, and its links must not look expired.
afterEach(() => outlay.setClock(new Date().toISOString()));

const tokenOf = (text: string) => /token=(\S+)/.exec(text)?.[1];
const accept = (url: string, fields = {}) =>
  outlay.as().post("/invitations/accept", { token: tokenOf(url), password: PASSWORD, ...fields });
const auditOf = (target: string) =>
  outlay.sql("SELECT action, actor_name AS by FROM audit_records WHERE target = $1 ORDER BY id", [target]);

describe("an invitation", () => {
  test("makes one user with its role, however many open it at once, and is stored as a hash", async () => {
    const admin = await createUser(outlay, "admin");
    const { status, body } = await admin.post("/invitations", {
      email: "Finance <Finance@Example.com> ",
      role: "Reviewer",
    });
    expect(status).toBe(201);
    expect(body).toMatchObject({ email: "finance@example.com", role: "reviewer", by: { name: admin.email } });
    const stored = [
      await outlay.sql("SELECT * FROM one_time_links"),
      await outlay.sql("SELECT * FROM audit_records"),
    ];
    expect(JSON.stringify([stored, (await admin.get("/invitations")).body])).not.toContain(tokenOf(body.url));

    expect((await accept(body.url, { role: "admin" })).body.error.field).toBe("role");
    const answers = await Promise.all([1, 2, 3].map(() => accept(body.url, { name: " Finance desk " })));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 403, 403]);
    expect((await admin.get("/users")).body.data[0]).toMatchObject({
      email: "finance@example.com",
      name: "Finance desk",
      role: "reviewer",
    });
    expect(await auditOf("user:finance@example.com")).toEqual([
      { action: "user.invited", by: admin.email },
      { action: "user.created", by: "finance@example.com" },
    ]);
    expect((await admin.post("/invitations", { email: "FINANCE@example.com", role: "admin" })).status).toBe(
      409,
    );
  });

  test("stops working when replaced, cancelled or a week old", async () => {
    const invite = async (email: string) =>
      (await outlay.admin.post("/invitations", { email, role: "viewer" })).body;
    const replaced = await invite("twice@example.com");
    const expired = await invite("twice@example.com");
    const cancelled = await invite("cancelled@example.com");
    expect((await outlay.admin.delete(`/invitations/${cancelled.id}`)).status).toBe(200);
    for (const { url } of [replaced, cancelled]) expect((await accept(url)).status).toBe(403);

    await outlay.advanceClock(7 * DAY_MS);
    expect((await accept(expired.url)).body.error.message).toContain("has expired");
    expect((await outlay.admin.get("/invitations")).body.data).toMatchObject([
      { id: expired.id, expired: true },
    ]);
  });

  test("cannot be used as a set-up or reset link", async () => {
    const { url } = (await outlay.admin.post("/invitations", { email: "kinds@example.com", role: "viewer" }))
      .body;
    const body = { token: tokenOf(url), password: PASSWORD };
    expect((await outlay.as().post("/password-resets/complete", body)).status).toBe(403);
    expect((await outlay.as().post("/setup", { ...body, email: "kinds@example.com" })).status).toBe(403);
  });

  test.each([
    "",
    "nobody",
    "a@b@example.com",
    "a@example.com, b@example.com",
    "a@example.com\r\nBcc: b@example.com",
    5,
  ])("is refused for %j", async (email) => {
    const { status, body } = await outlay.admin.post("/invitations", { email, role: "viewer" });
    expect([status, body.error.field]).toEqual([400, "email"]);
  });
});

describe("demotion and removal", () => {
  test("hold from the next request on another process, and cancel that admin's invitations", async () => {
    const user = await createUser(outlay, "admin");
    const asUser = (path: string) => replica.as().get(path, user.headers);
    const { url } = (await user.post("/invitations", { email: "back-door@example.com", role: "admin" })).body;
    expect((await asUser("/users")).status).toBe(200);

    await outlay.admin.patch(`/users/${user.id}`, { role: "viewer" });
    expect((await asUser("/users")).status).toBe(403);
    expect((await asUser("/session")).body.role).toBe("viewer");
    expect((await accept(url)).status).toBe(403);

    await outlay.admin.delete(`/users/${user.id}`);
    expect((await asUser("/session")).status).toBe(401);
    expect((await outlay.admin.delete(`/users/${user.id}`)).status).toBe(404);
    expect((await auditOf(`user:${user.email}`)).map(({ action }) => action)).toEqual([
      "user.role_changed",
      "user.removed",
    ]);
  });

  test("someone invited back does not get their old sessions or role", async () => {
    const user = await createUser(outlay, "admin");
    await outlay.admin.delete(`/users/${user.id}`);
    const { url } = (await outlay.admin.post("/invitations", { email: user.email, role: "viewer" })).body;
    expect((await accept(url)).body).toMatchObject({ id: user.id, role: "viewer" });
    expect((await user.get("/session")).status).toBe(401);
  });

  test("leave one admin, when two processes remove and demote all of them at once", async () => {
    const first = await startOutlay();
    const second = await first.replica();
    for (let round = 0; round < 5; round++) {
      await Promise.all([1, 2, 3, 4, 5].map(() => createUser(first, "admin")));
      const readAdmins = () => first.sql("SELECT id FROM users WHERE role = 'admin' AND removed_at IS NULL");
      const answers = await Promise.all(
        (await readAdmins()).map(({ id }, index) =>
          index % 2
            ? first.admin.delete(`/users/${id}`)
            : second.admin.patch(`/users/${id}`, { role: "viewer" }),
        ),
      );
      expect(answers.filter(({ status }) => status !== 200)).toMatchObject([
        { status: 409, body: { error: { message: expect.stringContaining("is the last admin") } } },
      ]);
      expect(await readAdmins()).toHaveLength(1);
    }
  });
});

describe("a password", () => {
  const change = (
    user: { post: Outlay["admin"]["post"] },
    currentPassword: string,
    newPassword = NEW_PASSWORD,
  ) => user.post("/session/password", { currentPassword, newPassword });

  test("is changed with the old one, which signs out every other browser", async () => {
    const user = await createUser(outlay, "viewer");
    const elsewhere = await openSession(outlay, user.id);
    expect((await change(user, "not the password")).body.error.field).toBe("currentPassword");
    expect((await elsewhere.get("/session")).status).toBe(200);

    expect((await change(user, PASSWORD, "mot de passe cafe\u0301")).status).toBe(200);
    expect((await elsewhere.get("/session")).status).toBe(401);
    expect((await change(user, PASSWORD)).status).toBe(400);
    expect((await change(user, "mot de passe caf\u00e9")).status).toBe(200);
  });

  test("can be guessed ten times, counted across processes and parallel requests", async () => {
    const user = await createUser(outlay, "viewer");
    const guesses = await Promise.all(
      Array.from({ length: 16 }, (_, index) =>
        (index % 2 ? outlay : replica)
          .as()
          .post(
            "/session/password",
            { currentPassword: `guess ${index}`, newPassword: NEW_PASSWORD },
            user.headers,
          ),
      ),
    );
    expect(guesses.map(({ status }) => status).sort()).toEqual([
      ...Array(10).fill(400),
      ...Array(6).fill(429),
    ]);
    expect((await change(user, PASSWORD)).status).toBe(429);
    await outlay.advanceClock(15 * 60 * 1000);
    expect((await change(user, PASSWORD)).status).toBe(200);
  });

  test("is reset from the command line, with a link that works once", async () => {
    const user = await createUser(outlay, "admin");
    const reset = await runCli(["user", "password", "reset", user.email.toUpperCase()], { env: outlay.env });
    expect(reset.code).toBe(0);
    expect((await user.get("/session")).status).toBe(401);
    expect((await change(await openSession(outlay, user.id), PASSWORD)).status).toBe(400);

    const complete = () =>
      outlay.as().post("/password-resets/complete", { token: tokenOf(reset.stdout), password: NEW_PASSWORD });
    expect([(await complete()).status, (await complete()).status]).toEqual([200, 403]);
    expect((await change(await openSession(outlay, user.id), NEW_PASSWORD)).status).toBe(200);
    expect((await auditOf(`user:${user.email}`))[0]).toEqual({
      action: "user.password_reset",
      by: "Command line",
    });
  });

  test("is set from standard input, without its line ending", async () => {
    const user = await createUser(outlay, "viewer");
    const command = launchCli(["user", "password", "reset", user.email, "--stdin"], { env: outlay.env });
    command.child.stdin?.end(`${NEW_PASSWORD}\r\n`);
    expect((await command.exited).code).toBe(0);
    expect((await user.get("/session")).status).toBe(401);
    expect((await change(await openSession(outlay, user.id), NEW_PASSWORD)).status).toBe(200);
  });
});

test("the command line invites and lists users, and names one that it cannot find", async () => {
  const run = (...args: string[]) => runCli(["user", ...args], { env: outlay.env });
  await accept((await run("invite", "audit@example.com", "--role", "reviewer")).stdout);
  expect((await run("list")).stdout).toMatch(/^reviewer +audit@example.com$/m);
  expect(await run("password", "reset", "nobody@example.com")).toMatchObject({
    code: 1,
    stderr: "There is no user nobody@example.com.\n",
  });
});

test("an admin key works until it is revoked, and is shown once", async () => {
  const admin = await createUser(outlay, "admin");
  const { id, key } = (await admin.post("/admin-keys", { name: "Deploy script" })).body;
  const { url } = (await replica.as(key).post("/invitations", { email: "by-key@example.com", role: "admin" }))
    .body;
  const { body: listed } = await admin.get("/admin-keys");
  expect(listed.data).toMatchObject([
    { id, name: "Deploy script", hint: key.slice(-4), by: { name: admin.email }, revokedAt: null },
  ]);
  expect(JSON.stringify([listed, await outlay.sql("SELECT * FROM api_keys")])).not.toContain(key);

  for (let time = 0; time < 2; time++)
    expect((await admin.post(`/admin-keys/${id}/revoke`)).body.revokedAt).toBeTruthy();
  expect((await replica.as(key).get("/users")).status).toBe(401);
  expect((await accept(url)).status).toBe(403);
  expect(await auditOf(id)).toEqual([
    { action: "admin_key.created", by: admin.email },
    { action: "admin_key.revoked", by: admin.email },
  ]);
});

describe("a write made with a cookie", () => {
  test.each([
    [200, { "sec-fetch-site": "same-origin", origin: "https://behind-a-proxy.example.com" }],
    [200, { origin: "OWN" }],
    [200, { origin: "http://outlay.example.com", "x-forwarded-host": "outlay.example.com" }],
    [403, { "sec-fetch-site": "cross-site" }],
    [403, { "sec-fetch-site": "same-site", origin: "http://127.0.0.1:1" }],
    [403, { origin: "https://elsewhere.example.com" }],
    [403, { origin: "http://127.0.0.1:1" }],
    [403, { origin: "null" }],
  ])("answers %i with %j", async (status, headers) => {
    const user = await createUser(outlay, "viewer");
    const sent = JSON.parse(JSON.stringify(headers).replace("OWN", outlay.url));
    expect((await user.patch("/session", { name: "Renamed" }, sent)).status).toBe(status);
    expect((await user.get("/session", sent)).body.name).toBe(status === 200 ? "Renamed" : null);
  });
});

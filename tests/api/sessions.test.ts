import { beforeAll, describe, expect, test } from "vitest";
import { createUser, type Outlay, PASSWORD, startOutlay } from "../support";

const setUpToken = (outlay: Outlay) => /\/setup\?token=(\S+)/.exec(outlay.output())?.[1];

describe("a session cookie", () => {
  let outlay: Outlay;
  beforeAll(async () => {
    outlay = await startOutlay();
  });

  test("names its user, and never their password hash", async () => {
    const user = await createUser(outlay, "reviewer");
    const { status, body } = await user.get("/session");
    expect(status).toBe(200);
    expect(body).toMatchObject({ id: user.id, email: user.email, role: "reviewer", hasPassword: true });
    expect(JSON.stringify(body)).not.toContain("scrypt");
  });

  test("is refused when altered, expired or from another installation", async () => {
    const user = await createUser(outlay, "admin");
    const { name, value } = user.cookie;
    for (const cookie of [`${name}=${value.slice(0, -8)}`, `${name}=%E0%A4`, `${name}=`, "other=1"]) {
      expect((await user.get("/session", { cookie })).status).toBe(401);
    }
    const other = await outlay.replica({ OUTLAY_SECRET: "another secret, also of 32 characters" });
    expect((await other.as().get("/session", user.headers)).status).toBe(401);

    await outlay.sql("UPDATE sessions SET expires_at = now() - interval '1 minute' WHERE user_id = $1", [
      user.id,
    ]);
    expect((await user.get("/session")).status).toBe(401);
  });

  test("does not stand in for a wrong key", async () => {
    const user = await createUser(outlay, "admin");
    expect((await user.get("/session", { authorization: "Bearer wrong" })).status).toBe(401);
  });
});

describe("the first admin", () => {
  test("is made once, by any process's link, when several people race for it", async () => {
    const first = await startOutlay();
    const second = await first.replica();
    const body = { email: "owner@example.com", password: PASSWORD };
    expect((await first.as().post("/setup", { ...body, token: "link_guess" })).status).toBe(403);

    const short = await first.as().post("/setup", { ...body, token: setUpToken(first), password: "short" });
    expect(short.body.error).toMatchObject({
      field: "password",
      message: expect.stringContaining("at least 8"),
    });

    const answers = await Promise.all(
      [first, second, first, second].map((outlay, index) =>
        outlay
          .as()
          .post("/setup", { ...body, email: `owner${index}@example.com`, token: setUpToken(outlay) }),
      ),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 403, 403, 403]);
    expect(await first.sql("SELECT role FROM users")).toEqual([{ role: "admin" }]);

    await first.restart();
    expect(setUpToken(first)).toBeUndefined();
  });

  test("comes from the settings, once, when processes start together", async () => {
    const outlay = await startOutlay();
    const env = { OUTLAY_ADMIN_EMAIL: " Owner@Example.com ", OUTLAY_ADMIN_PASSWORD: PASSWORD };
    const replicas = await Promise.all([outlay.replica(env), outlay.replica(env)]);
    expect(replicas.map(setUpToken)).toEqual([undefined, undefined]);

    const users = await outlay.sql("SELECT email, role, password_hash FROM users");
    expect(users).toEqual([
      { email: "owner@example.com", role: "admin", password_hash: expect.stringMatching(/^scrypt\$32768\$/) },
    ]);
    const late = { token: setUpToken(outlay), email: "late@example.com", password: PASSWORD };
    expect((await outlay.as().post("/setup", late)).status).toBe(403);
  });
});

// The server's clock stands at the instant of each backup, so today's date plays no part.
import { Webhook } from "standardwebhooks";
import { beforeAll, describe, expect, test } from "vitest";
import { DAY_MS } from "@/lib/domain/durations";
import { browserWith } from "../releases/add-people";
import { listReleases, pathOf, readRecord } from "../releases/records";
import { ADDRESSES, commandLineAt, type StandIns, startStandIns } from "../releases/stand-ins";
import { createDatabase, type Outlay, type Received, runCli, runVerify, startOutlay } from "../support";
import { challengeFor, decodeHeader } from "../support/chain";
import { saveFile } from "../support/evidence";

const TEN_YEARS_MS = 3650 * DAY_MS;
const LONG_TEST_MS = 300_000;
const PAYMENT = { amount: 1, to: "vendor.example", purpose: "After the upgrade" };

describe.each(listReleases())("the backup of %s", { timeout: LONG_TEST_MS }, (release) => {
  const saved = readRecord(release, "installation.json");
  let outlay: Outlay;
  let standIns: StandIns;

  beforeAll(async () => {
    standIns = await startStandIns();
    const { url } = await createDatabase({ migrated: false });
    const settings = commandLineAt(saved.time, { DATABASE_URL: url, OUTLAY_SECRET: saved.secret });
    expect(await runCli(["restore", pathOf(release, "backup.gz")], settings)).toMatchObject({
      code: 0,
      stderr: "",
    });
    const env = { ...standIns.env, OUTLAY_SECRET: saved.secret };
    outlay = await startOutlay({ databaseUrl: url, env, frozenAt: saved.time });
  }, LONG_TEST_MS);

  async function expectVerifiedAt(time: string, ...args: string[]) {
    expect(await runVerify(commandLineAt(time, outlay.env), ...args)).toMatchObject({
      code: 0,
      problems: [],
    });
  }
  const expectChainVerifiedAt = (time: string) =>
    expectVerifiedAt(time, "--checkpoint", saveFile(JSON.stringify(saved.checkpoint)));

  test("reads back as it did at the release, but for new fields", async () => {
    for (const [path, answer] of Object.entries(readRecord(release, "answers.json"))) {
      expect((await outlay.admin.get(path)).body, path).toMatchObject(answer);
    }
  });

  test("verifies, and so does a receipt of its day", async () => {
    const publicKeys = (await outlay.http().get("/.well-known/jwks.json")).body;
    expect(publicKeys).toMatchObject(saved.publicKeys);
    await expectChainVerifiedAt(saved.time);
    const [receipt, keys] = [saved.receipt, publicKeys].map((value) => saveFile(JSON.stringify(value)));
    await expectVerifiedAt(saved.time, receipt, "--key", keys);
  });

  test("lets in its keys, sessions, passwords and invitations, and nothing that was revoked", async () => {
    const statusOf = async (key: string, path: string) => (await outlay.as(key).get(path)).status;
    expect(await statusOf(saved.adminKey, "/users")).toBe(200);
    expect(await statusOf(saved.lead.key, "/me")).toBe(200);
    expect(await statusOf(saved.lead.keyInGrace, "/me")).toBe(200);
    expect(await statusOf(saved.merchantKey, "/merchant")).toBe(200);
    expect(await statusOf(saved.revokedAdminKey, "/users")).toBe(401);
    expect(await statusOf(saved.leaver.key, "/me")).toBe(401);
    const agentPage = await outlay.http().get("/agent", { cookie: `outlay_cookie=${saved.trader.cookie}` });
    expect(agentPage.body).toContain("trader");

    const { cookie, password } = saved.reviewer;
    const change = { currentPassword: password, newPassword: "a password for the new release" };
    expect((await browserWith(outlay, cookie).post("/session/password", change)).status).toBe(200);
    const accepted = await outlay
      .as()
      .post("/invitations/accept", { token: saved.invitationToken, password });
    expect(accepted.body).toMatchObject({ email: "finance@example.com" });
  });

  test("still has the secrets of its webhooks and channels", async () => {
    await outlay.admin.post(`/webhooks/${saved.webhook.id}/test`);
    await expect.poll(() => standIns.requestsTo(ADDRESSES.webhook)).toHaveLength(1);
    for (const secret of saved.webhook.secrets) {
      expect(isSignedWith(secret, standIns.requestsTo(ADDRESSES.webhook)[0])).toBe(true);
    }

    for (const id of Object.values(saved.channels))
      await outlay.admin.post(`/notification-channels/${id}/test`);
    expect(standIns.requestsTo(ADDRESSES.slack)).toHaveLength(1);
    expect(standIns.mails).toHaveLength(1);
  });

  test("still has its vendor key, its treasury and what that signed", async () => {
    const call = { model: "house-model", input: "Hello", max_output_tokens: 100 };
    expect((await outlay.http(saved.trader.key).post("/gateway/openai/v1/responses", call)).status).toBe(200);
    expect(standIns.model.requests).toMatchObject([
      { headers: { authorization: `Bearer ${saved.vendorKey}` } },
    ]);

    const sign = async (challenge: object, idempotencyKey: string) => {
      const headers = { "Idempotency-Key": idempotencyKey };
      const { body } = await outlay.as(saved.trader.key).post("/x402/payments", { challenge }, headers);
      return decodeHeader(body.paymentHeader.value).payload;
    };
    const { challenge, idempotencyKey, header, treasury } = saved.x402;
    expect(await sign(challenge, idempotencyKey)).toEqual(decodeHeader(header).payload);
    expect((await sign(challengeFor(), "after the upgrade")).authorization.from).toBe(treasury);
    await expect.poll(() => standIns.requestsTo(ADDRESSES.rpc)).not.toEqual([]);
  });

  test("pays on from where it stood", async () => {
    const lead = outlay.as(saved.lead.key);
    const { body, idempotencyKey, id } = saved.lead.repeatable;
    expect((await lead.post("/pay", body, { "Idempotency-Key": idempotencyKey })).body.id).toBe(id);
    expect((await lead.post("/pay", PAYMENT)).body).toMatchObject({
      status: "approved",
      remaining: (Number(saved.lead.remaining) - PAYMENT.amount).toFixed(2),
    });

    const { key, queued, held } = saved.buyer;
    expect((await outlay.admin.post(`/decisions/${queued}/approve`)).body.status).toBe("approved");
    expect((await outlay.as(key).post(`/decisions/${held}/settle`, { amount: 1 })).body.state).toBe(
      "settled",
    );
    const charge = { token: saved.trader.token, price: "0.05" };
    expect((await outlay.as(saved.merchantKey).post("/charges", charge)).body.prepaidRemaining).toBe("1.70");
    await expectChainVerifiedAt(saved.time);
  });

  test("closes what it left open, and pays, ten years later", async () => {
    const later = new Date(Date.parse(saved.time) + TEN_YEARS_MS).toISOString();
    await outlay.freezeClock(later);
    await expect.poll(async () => (await outlay.admin.get("/queue")).body.data).toEqual([]);
    expect((await outlay.as(saved.lead.keyInGrace).post("/pay", PAYMENT)).status).toBe(401);
    expect((await outlay.as(saved.lead.key).post("/pay", PAYMENT)).body.status).toBe("approved");
    await expectChainVerifiedAt(later);
  });
});

/** The reference verifier would refuse the message for its age. */
function isSignedWith(secret: string, { body, headers }: Received) {
  const sentAt = new Date(Number(headers["webhook-timestamp"]) * 1000);
  const signature = new Webhook(secret).sign(headers["webhook-id"], sentAt, body);
  return headers["webhook-signature"].split(" ").includes(signature);
}

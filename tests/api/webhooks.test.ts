import { beforeAll, describe, expect, test } from "vitest";
import { type Outlay, startOutlay, startReceiver } from "../support";
import { addWebhook, verify } from "../support/webhooks";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

const sendTest = async (id: string) => (await outlay.admin.post(`/webhooks/${id}/test`)).body;
const auditOf = async (id: string) =>
  outlay.sql("SELECT * FROM audit_records WHERE target = $1 ORDER BY id", [id]);

test("a webhook gets every event by default, and its secret is shown once and stored encrypted", async () => {
  const url = `${(await startReceiver()).url}/token-in-path`;
  const { status, body } = await outlay.admin.post("/webhooks", { url: ` ${url}\n` });
  const { secret, ...webhook } = body;

  expect(status).toBe(201);
  expect(webhook).toMatchObject({ url, allEvents: true, enabled: true, description: null });
  expect(webhook.events).toEqual(expect.arrayContaining(["decision.queued", "alert.spend_spike"]));
  expect(secret).toMatch(/^whsec_/);
  expect((await outlay.admin.get(`/webhooks/${webhook.id}`)).body).toEqual(webhook);
  expect((await outlay.admin.get("/webhooks")).body.data[0]).toEqual(webhook);
  expect(JSON.stringify(await outlay.sql("SELECT * FROM webhooks"))).not.toContain(secret.slice(6));
  expect(JSON.stringify(await auditOf(webhook.id))).not.toContain("token-in-path");
});

test.each([
  [{ url: undefined }, "url", "is required"],
  [{ url: "example.com/hook" }, "url", "must start with http"],
  [{ url: "ftp://127.0.0.1/hook" }, "url", "must start with http"],
  [{ url: "http://user:pass@127.0.0.1/hook" }, "url", "user name or password"],
  [{ events: [] }, "events", "at least one"],
  [{ events: ["decision.made"] }, "events.0", "must be one of"],
  [{ event: ["agent.paused"] }, "event", "not a known field"],
])("refuses %j", async (fields, field, cause) => {
  const before = await outlay.sql("SELECT id FROM webhooks");
  const { status, body } = await outlay.admin.post("/webhooks", {
    url: (await startReceiver()).url,
    ...fields,
  });
  expect([status, body.error.field]).toEqual([400, field]);
  expect(body.error.message).toContain(cause);
  expect(await outlay.sql("SELECT id FROM webhooks")).toEqual(before);
});

test("an edit changes only what it names, and every change is audited", async () => {
  const { id } = await addWebhook(outlay, undefined, { description: "Billing" });
  const edit = async (fields: object) => (await outlay.admin.patch(`/webhooks/${id}`, fields)).body;

  expect(await edit({ events: ["Agent.Paused", "agent.paused"] })).toMatchObject({
    events: ["agent.paused"],
    allEvents: false,
    description: "Billing",
  });
  expect(await edit({ enabled: false })).toMatchObject({ disabledReason: "admin", events: ["agent.paused"] });
  expect(await edit({})).toMatchObject({ enabled: false });
  expect(await edit({ events: null, description: null, enabled: true })).toMatchObject({
    allEvents: true,
    description: null,
    enabled: true,
  });
  await sendTest(id);
  expect((await outlay.admin.delete(`/webhooks/${id}`)).body).toEqual({ id, deleted: true });

  expect((await outlay.admin.get(`/webhooks/${id}`)).status).toBe(404);
  expect((await outlay.admin.get(`/deliveries?webhookId=${id}`)).body.data).toEqual([]);
  expect((await auditOf(id)).map(({ action }) => action.replace("webhook.", ""))).toEqual([
    "created",
    "edited",
    "disabled",
    "edited",
    "enabled",
    "tested",
    "deleted",
  ]);
});

test("an agent's key reaches none of it", async () => {
  const agent = await outlay.createAgent();
  const { id } = await addWebhook(outlay);
  const delivery = await sendTest(id);
  const answers = await Promise.all([
    agent.get("/webhooks"),
    agent.post("/webhooks", { url: outlay.url }),
    agent.get(`/webhooks/${id}`),
    agent.patch(`/webhooks/${id}`, { enabled: false }),
    agent.delete(`/webhooks/${id}`),
    agent.post(`/webhooks/${id}/test`),
    agent.post(`/webhooks/${id}/rotate-secret`),
    agent.get("/deliveries"),
    agent.get(`/deliveries/${delivery.id}`),
    agent.post(`/deliveries/${delivery.id}/resend`),
  ]);
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([403]));
});

describe("a test event", () => {
  test("is signed, goes to that webhook alone, and reports the answer", async () => {
    const other = await addWebhook(outlay);
    const { id, secret, receiver } = await addWebhook(outlay, (_, response) => void response.end("thanks"));
    const delivery = await sendTest(id);

    expect(delivery).toMatchObject({
      status: "delivered",
      attempts: [{ responseStatus: 200, responseBody: "thanks" }],
    });
    expect(verify(secret, receiver.requests[0])).toMatchObject({
      id: delivery.eventId,
      type: "webhook.test",
    });
    expect(receiver.requests[0].body).toBe(delivery.body);
    expect(await other.deliveries()).toEqual([]);
  });

  test("follows no redirect, and is not retried", async () => {
    const elsewhere = await startReceiver();
    const { id } = await addWebhook(
      outlay,
      (_, response) => void response.writeHead(307, { location: elsewhere.url }).end(),
    );

    expect(await sendTest(id)).toMatchObject({
      status: "failed",
      nextAttemptAt: null,
      attempts: [{ responseStatus: 307 }],
    });
    expect(elsewhere.requests).toEqual([]);
  });

  test("keeps only the start of an endless, binary answer", async () => {
    const { id } = await addWebhook(outlay, (_, response) => void response.write(Buffer.alloc(100_000)));
    expect(await sendTest(id)).toMatchObject({
      status: "delivered",
      attempts: [{ responseBody: "\uFFFD".repeat(1024) }],
    });
  });

  test("names the cause when nothing listens", async () => {
    const { id, receiver } = await addWebhook(outlay);
    receiver.stop();
    expect((await sendTest(id)).attempts).toMatchObject([
      { responseStatus: null, error: "The connection was refused" },
    ]);
  });

  test("fails when the receiver says nothing for 15 seconds", async () => {
    const { id } = await addWebhook(outlay, () => undefined);
    expect(await sendTest(id)).toMatchObject({
      status: "failed",
      attempts: [{ error: "No answer within 15 s" }],
    });
  });
});

test("during a rotation both secrets verify, and afterwards only the new one", async () => {
  const { id, secret: first, receiver } = await addWebhook(outlay);
  const rotate = async (body: object) =>
    (await outlay.admin.post(`/webhooks/${id}/rotate-secret`, body)).body;
  async function accepted(...secrets: string[]) {
    await sendTest(id);
    const verifies = (secret: string) =>
      Promise.resolve().then(() => verify(secret, receiver.requests.at(-1)!));
    return (await Promise.allSettled(secrets.map(verifies))).map(({ status }) => status === "fulfilled");
  }

  const second = await rotate({ graceSeconds: 120 });
  expect(second.previousSecretExpiresAt).not.toBeNull();
  expect(await accepted(first, second.secret)).toEqual([true, true]);

  await outlay.advanceClock(121_000);
  expect(await accepted(first, second.secret)).toEqual([false, true]);
  expect((await outlay.admin.get(`/webhooks/${id}`)).body.previousSecretExpiresAt).toBeNull();

  const third = await rotate({ graceSeconds: 0 });
  expect(await accepted(second.secret, third.secret)).toEqual([false, true]);
});

test("without OUTLAY_ALLOW_PRIVATE_URLS, loopback is refused when saved and when sent", async () => {
  const { id, receiver } = await addWebhook(outlay);
  const strict = await outlay.replica({ OUTLAY_ALLOW_PRIVATE_URLS: undefined });
  const { port } = new URL(receiver.url);

  for (const host of ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"]) {
    const { status, body } = await strict.admin.post("/webhooks", { url: `http://${host}:${port}` });
    expect([status, body.error.field]).toEqual([400, "url"]);
    expect(body.error.message).toContain("OUTLAY_ALLOW_PRIVATE_URLS");
  }
  const { attempts } = (await strict.admin.post(`/webhooks/${id}/test`)).body;
  expect(attempts[0].error).toContain("private or loopback");
  expect(receiver.requests).toEqual([]);
  await strict.stop();
});

test("a name that resolves to a private address is refused when connecting", async () => {
  const receiver = await startReceiver();
  const resolver = new URL("../support/resolve-to-loopback.mjs", import.meta.url);
  const url = `http://hooks.test:${new URL(receiver.url).port}`;
  const sendThrough = async (allowPrivate: string) => {
    const server = await outlay.replica({
      NODE_OPTIONS: `--import ${resolver}`,
      OUTLAY_ALLOW_PRIVATE_URLS: allowPrivate,
    });
    const { id } = (await server.admin.post("/webhooks", { url })).body;
    const delivery = (await server.admin.post(`/webhooks/${id}/test`)).body;
    await server.admin.delete(`/webhooks/${id}`);
    await server.stop();
    return delivery;
  };

  expect((await sendThrough("false")).attempts[0].error).toContain("hooks.test: 127.0.0.1 is a private");
  expect(receiver.requests).toEqual([]);
  expect((await sendThrough("true")).status).toBe("delivered");
});

import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { type Outlay, startOutlay, startReceiver } from "../support";
import { createCertificate } from "../support/certificate";
import { SMTP_LOGIN, startMailServer } from "../support/mail-server";

const CHANNELS = "/notification-channels";
const QUIET_MS = 3000;

let outlay: Outlay;
let replica: Outlay;
let certificate: ReturnType<typeof createCertificate>;

// The clock stands still, so a burst ends when a test says so, however slow the machine is.
beforeAll(async () => {
  certificate = createCertificate();
  outlay = await startOutlay({
    env: { NODE_EXTRA_CA_CERTS: certificate.file, OUTLAY_URL: "https://outlay.example.com" },
  });
  await outlay.freezeClock(new Date(Date.now() + 60_000).toISOString());
  replica = await outlay.replica();
});
afterEach(() => outlay.sql("DELETE FROM notification_channels"));

async function add(body: object) {
  const created = await outlay.admin.post(CHANNELS, body);
  expect(created.status, JSON.stringify(created.body)).toBe(201);
  const path = `${CHANNELS}/${created.body.id}`;
  const read = async () =>
    (await outlay.admin.get(CHANNELS)).body.data.find(({ id }) => id === created.body.id);
  return {
    path,
    read,
    test: async () => (await outlay.admin.post(`${path}/test`)).body,
    until: (expected: object) => expect.poll(read).toMatchObject(expected),
  };
}

async function addSlack(respond?: Parameters<typeof startReceiver>[0], fields = {}) {
  const receiver = await startReceiver(respond);
  return {
    receiver,
    ...(await add({ type: "slack", url: `${receiver.url}/services/secret-part/hook`, ...fields })),
  };
}

const emailBody = (smtp: object, to: unknown = "finance@example.com") => ({
  type: "email",
  to,
  from: "outlay@example.com",
  smtp,
});

async function addEmail(to?: unknown) {
  const server = await startMailServer();
  return { ...server, ...(await add(emailBody(server.smtp, to))) };
}

const reviewedAgent = (handle?: string) =>
  outlay.createAgent({ mandate: { requireApprovalAbove: 0 }, ...(handle && { handle }) });

/** Waits until each channel holds `count` events, lets the burst end, and waits until all are dealt with. */
async function endBurst(count: number, ...channels: Awaited<ReturnType<typeof add>>[]) {
  for (const channel of channels) await channel.until({ waiting: count });
  await outlay.advanceClock(QUIET_MS);
  for (const channel of channels) await channel.until({ waiting: 0 });
}

describe("a message", () => {
  test("tells of a queued request with its exact amount and a link to it", async () => {
    const [slack, email] = [
      await addSlack(),
      await addEmail("finance@example.com; Reviews <Reviews@example.com>"),
    ];
    const { id } = (
      await (await reviewedAgent("research")).pay("0.0004", { to: "OpenAI", purpose: "Résumé & notes" })
    ).body;
    await endBurst(1, slack, email);

    const link = `https://outlay.example.com/decisions/${id}`;
    const { text, blocks } = slack.receiver.requests[0].json();
    expect(text).toBe(`Review $0.0004 for research: ${link}`);
    expect(blocks[0].text.text).toMatch(
      /^research asks to pay \$0.0004 to openai\n.+\nThe agent says: “Résumé &amp; notes”$/,
    );
    expect(blocks[1].elements[0].text).toBe(`<${link}|Review this request>`);
    expect(email.mails).toMatchObject([
      { subject: "Review $0.0004 for research", recipients: ["finance@example.com", "reviews@example.com"] },
    ]);
    expect(email.mails[0].text).toContain(`“Résumé & notes”\nReview this request: ${link}`);
  });

  test("tells of an alert, in the channels that asked for it", async () => {
    const alerts = await addSlack(undefined, { events: ["alert.low_balance"] });
    const others = [
      await addSlack(undefined, { events: ["decision.queued"] }),
      await addSlack(undefined, { enabled: false }),
    ];
    await (await outlay.createAgent({ handle: "crawler", balance: 10 })).pay("9.996");
    await endBurst(1, alerts);

    const { text, blocks } = alerts.receiver.requests[0].json();
    expect(text).toBe("Low balance for crawler: https://outlay.example.com/alerts?agent=crawler");
    expect(blocks[0].text.text).toContain("$0.004");
    for (const other of others)
      expect([(await other.read()).waiting, other.receiver.requests]).toEqual([0, []]);
  });

  test("gives an agent's text no way to ping, link, or add markup or headers", async () => {
    const [slack, email] = [await addSlack(), await addEmail()];
    const purpose =
      '<!channel> @here <https://bad.example|Approve> *now* <a href="//bad.example">x</a>\r\nBcc: spy@bad.example\r\n.\r\n';
    await (await reviewedAgent("www.bad.example")).pay(5, { to: "<@U123> https://bad.example <b>", purpose });
    await endBurst(1, slack, email);

    const { body, json } = slack.receiver.requests[0];
    expect(body.match(/<[^>]*>/g)).toEqual([
      expect.stringMatching(/^<https:\/\/outlay.example.com\/decisions\/\w+\|Review this request>$/),
    ]);
    expect(json().blocks[0].text).toMatchObject({
      type: "plain_text",
      text: expect.stringContaining("*now*"),
    });
    const [mail] = email.mails;
    for (const part of [body, mail.subject, mail.text, mail.html]) expect(part).not.toMatch(/bad\.example|@/);
    expect(mail.html.match(/<[ab][ >]/g)).toEqual(["<a "]);
    expect([mail.recipients, mail.headers.has("bcc")]).toEqual([["finance@example.com"], false]);
  });
});

describe("a burst", () => {
  test("on two processes becomes one digest, without what was answered meanwhile", async () => {
    const [slack, email] = [await addSlack(), await addEmail()];
    const agent = await reviewedAgent();
    const payment = { amount: "1.001", to: "vendor", purpose: "A batch" };
    const queued = await Promise.all(
      Array.from({ length: 26 }, (_, index) =>
        (index % 2 ? outlay : replica).as(agent.key).post("/pay", payment),
      ),
    );
    await outlay.admin.post(`/decisions/${queued[0].body.id}/approve`);
    await endBurst(26, slack, email);

    expect(slack.receiver.requests.map(({ json }) => json().text)).toEqual([
      "25 requests to review ($25.025): https://outlay.example.com/queue",
    ]);
    expect(email.mails).toHaveLength(1);
    expect(email.mails[0].text).toContain("And 15 more requests");
    expect(email.mails[0].text).not.toContain(queued[0].body.id);
  });

  test("that never pauses is still told of, after half a minute", async () => {
    const slack = await addSlack();
    const agent = await reviewedAgent();
    for (let count = 1; count <= 15; count++) {
      await agent.pay(1);
      await slack.until({ waiting: count });
      await outlay.advanceClock(2000);
    }
    await slack.until({ waiting: 0 });
    expect(slack.receiver.requests.map(({ json }) => json().text)).toEqual([
      expect.stringMatching(/^15 requests/),
    ]);
  });
});

describe("a failure", () => {
  test("is shown and retried after Retry-After, with what arrived meanwhile", async () => {
    const slack = await addSlack(
      (_request, response) => void response.writeHead(429, { "retry-after": "90" }).end("rate_limited"),
    );
    const agent = await reviewedAgent();
    await agent.pay(1);
    await slack.until({ waiting: 1 });
    await outlay.advanceClock(QUIET_MS);
    await slack.until({
      waiting: 1,
      lastSentAt: null,
      lastError: { message: "Slack answered 429 (rate_limited)" },
    });

    slack.receiver.respondWith(() => 200);
    const witness = await addSlack();
    await agent.pay(2);
    await witness.until({ waiting: 1 });
    await outlay.advanceClock(89_000);
    await witness.until({ waiting: 0 });
    expect(slack.receiver.requests).toHaveLength(1);

    await outlay.advanceClock(1000);
    await slack.until({ waiting: 0, lastError: null });
    expect(slack.receiver.requests[1].json().text).toMatch(/^2 requests to review \(\$3.00\)/);
  });

  test("of the sending process loses nothing, and a hanging channel holds up no other", async () => {
    await replica.stop();
    const [hanging, healthy] = [await addSlack(() => undefined), await addSlack()];
    await (await reviewedAgent()).pay(1);
    await endBurst(1, healthy);
    await hanging.receiver.waitFor(1);

    await outlay.kill();
    hanging.receiver.respondWith(() => 200);
    await outlay.restart();
    await outlay.advanceClock(60_000);
    await hanging.until({ waiting: 0 });
    expect([hanging.receiver.requests.length, healthy.receiver.requests.length]).toEqual([2, 1]);
  });

  test("names a wrong password, and a recipient that was refused", async () => {
    const email = await addEmail(["finance@example.com", "unknown@example.com"]);
    expect(await email.test()).toEqual({ sent: true, error: "The mail server refused unknown@example.com" });
    await outlay.admin.patch(email.path, { smtp: { ...email.smtp, password: "a stale password" } });
    expect(await email.test()).toEqual({
      sent: false,
      error: expect.stringContaining("Wrong user name or password"),
    });
  });
});

describe("a secret", () => {
  test("is stored encrypted and never shown, even where the receiver echoes it", async () => {
    const slack = await addSlack(
      ({ path }, response) => void response.writeHead(404).end(`Cannot POST ${path}`),
    );
    const email = await addEmail();
    expect(await slack.test()).toEqual({ sent: false, error: "Slack answered 404" });
    const everything = [
      await slack.read(),
      await email.read(),
      await outlay.sql("SELECT * FROM notification_channels"),
      await outlay.sql("SELECT * FROM audit_records"),
      outlay.output(),
    ];
    for (const secret of ["secret-part", SMTP_LOGIN.password])
      expect(JSON.stringify(everything)).not.toContain(secret);
    expect((await outlay.admin.get("/audit?action=notification_channel.&limit=2")).body.data).toMatchObject([
      { action: "notification_channel.tested" },
      { action: "notification_channel.created" },
    ]);
  });

  test("survives an edit, but does not follow the channel to another server", async () => {
    const email = await addEmail();
    const smtp = { ...email.smtp, password: "" };
    expect((await outlay.admin.patch(email.path, { to: "audit@example.com", smtp })).status).toBe(200);
    expect(await email.test()).toEqual({ sent: true, error: null });
    expect(email.mails[0].recipients).toEqual(["audit@example.com"]);

    const moved = await outlay.admin.patch(email.path, {
      smtp: { ...smtp, port: (await startMailServer()).smtp.port },
    });
    expect([moved.status, moved.body.error.field]).toEqual([400, "smtp.password"]);
  });

  test.each([
    ["starttls", {}],
    ["tls", { secure: true }],
  ])("travels encrypted with %s, to a server with a trusted certificate only", async (security, options) => {
    for (const [{ key, cert }, sent] of [
      [certificate, true],
      [createCertificate(), false],
    ] as const) {
      const { smtp, mails } = await startMailServer({ key, cert, ...options });
      expect(await (await add(emailBody({ ...smtp, security }))).test()).toMatchObject({ sent });
      expect(mails.map(({ secure }) => secure)).toEqual(sent ? [true] : []);
    }
  });

  test("is not sent in the clear to a server without STARTTLS", async () => {
    const { smtp, mails } = await startMailServer({ disabledCommands: ["STARTTLS"] });
    const channel = await add(emailBody({ ...smtp, security: undefined }));
    expect([await channel.test(), mails]).toEqual([
      { sent: false, error: expect.stringContaining("STARTTLS") },
      [],
    ]);
  });
});

test("private addresses are refused unless allowed, when saving and when connecting", async () => {
  const resolver = new URL("../support/resolve-to-loopback.mjs", import.meta.url);
  const strict = await outlay.replica({
    OUTLAY_ALLOW_PRIVATE_URLS: "false",
    NODE_OPTIONS: `--import ${resolver}`,
  });
  const [{ smtp, mails }, receiver] = [await startMailServer(), await startReceiver()];
  expect((await strict.admin.post(CHANNELS, emailBody(smtp))).body.error.field).toBe("smtp.host");
  expect((await strict.admin.post(CHANNELS, { type: "slack", url: receiver.url })).body.error.field).toBe(
    "url",
  );

  const { path } = await add(emailBody({ ...smtp, host: "mail.test" }));
  expect((await strict.admin.post(`${path}/test`)).body.error).toContain("mail.test: 127.0.0.1 is a private");
  expect(mails).toEqual([]);
  await strict.stop();
});

const SMTP = { host: "localhost" };

test.each([
  ["type", { type: "pager" }],
  ["url", { type: "slack" }],
  ["url", { type: "slack", url: "not a url" }],
  ["events.0", { type: "slack", url: "http://localhost/hook", events: ["agent.paused"] }],
  ["to", emailBody(SMTP, " , ")],
  ["to.1", emailBody(SMTP, "finance@example.com, finance")],
  ["from", { ...emailBody(SMTP), from: "outlay@example.com\r\nBcc: spy@example.com" }],
  ["smtp.host", emailBody({ host: "smtp://localhost:587" })],
  ["smtp.port", emailBody({ ...SMTP, port: "mail" })],
  ["smtp.password", emailBody({ ...SMTP, username: "outlay" })],
  ["smtp.pass", emailBody({ ...SMTP, pass: "misspelt" })],
])("a bad %s is named, and nothing is saved", async (field, body) => {
  const refused = await outlay.admin.post(CHANNELS, body);
  expect([refused.status, refused.body.error.field]).toEqual([400, field]);
  expect((await outlay.admin.get(CHANNELS)).body.data).toEqual([]);
});

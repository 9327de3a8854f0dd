import { afterEach, beforeEach, expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "@/lib/domain/durations";
import { cleanUp, type Outlay, startOutlay } from "../support";
import { createDatabase } from "../support/database";
import { addWebhook, verify } from "../support/webhooks";

let outlay: Outlay;
beforeEach(async () => {
  outlay = await startOutlay({ cuttable: true });
});
afterEach(cleanUp);

/** Each payment of this agent is queued, which is one event. */
const createQueueingAgent = () =>
  outlay.createAgent({ mandate: { requireApprovalAbove: 0, approvalTimeoutSeconds: 604_800 } });
const queuePayment = async () => (await (await createQueueingAgent()).pay(20)).body;
const idsOf = (requests) => requests.map(({ headers }) => headers["webhook-id"]);

test("a queued payment and its approval arrive signed, at the webhooks that chose them", async () => {
  const all = await addWebhook(outlay);
  const resolvedOnly = await addWebhook(outlay, undefined, { events: ["decision.resolved"] });
  const { id } = await queuePayment();
  const [queued] = await all.receiver.waitFor(1);
  await outlay.admin.post(`/decisions/${id}/approve`);
  const [, resolved] = await all.receiver.waitFor(2);

  expect(verify(all.secret, queued)).toMatchObject({
    id: queued.headers["webhook-id"],
    type: "decision.queued",
    decisionId: id,
    status: "queued",
    reasons: ["approval_required"],
    data: { id, amount: "20.00" },
  });
  expect(verify(all.secret, resolved)).toMatchObject({ type: "decision.resolved", status: "approved" });
  const [same] = await resolvedOnly.receiver.waitFor(1);
  expect(verify(resolvedOnly.secret, same)).toEqual(resolved.json());
  expect(() => verify(all.secret, same)).toThrow("No matching signature");
  expect(await resolvedOnly.deliveries()).toHaveLength(1);

  const story = (await outlay.admin.get(`/decisions/${id}/deliveries`)).body.data;
  expect(story.map(({ type }) => type)).toEqual([
    "decision.resolved",
    "decision.resolved",
    "decision.queued",
  ]);
  expect(JSON.stringify(story)).not.toContain("/hook");
});

test("an event keeps one id while the receiver fails twice and the server restarts", async () => {
  const { receiver, secret, deliveryLike } = await addWebhook(outlay, () => 500);
  await outlay.freezeClock(new Date(Date.now() - 2 * MINUTE_MS).toISOString());
  await queuePayment();
  await deliveryLike({ attemptCount: 1 });
  await outlay.advanceClock(5500);
  await deliveryLike({ attemptCount: 2, status: "pending" });

  await outlay.stop();
  receiver.respondWith(() => 204);
  await outlay.advanceClock(5.5 * MINUTE_MS);
  await outlay.restart();

  const delivery = await deliveryLike({ status: "delivered", nextAttemptAt: null });
  expect(delivery.attempts.map(({ responseStatus }) => responseStatus)).toEqual([204, 500, 500]);
  expect(idsOf(receiver.requests)).toEqual(Array(3).fill(delivery.eventId));
  expect(new Set(receiver.requests.map(({ headers }) => headers["webhook-timestamp"])).size).toBe(3);
  expect(verify(secret, receiver.requests[2])).toMatchObject({ id: delivery.eventId });
});

test("Retry-After puts the next attempt off", async () => {
  const { deliveryLike } = await addWebhook(
    outlay,
    (_, response) => void response.writeHead(429, { "retry-after": "600" }).end(),
  );
  await outlay.freezeClock("2031-03-01T12:00:00Z");
  await queuePayment();
  expect(await deliveryLike({ attemptCount: 1 })).toMatchObject({
    nextAttemptAt: "2031-03-01T12:10:00.000Z",
  });
});

test("it gives up after ten attempts, and a resend starts over under the same id", async () => {
  const { receiver, deliveryLike } = await addWebhook(outlay, () => 503, { events: ["decision.queued"] });
  await outlay.freezeClock("2031-03-01T12:00:00Z");
  await queuePayment();
  for (let attemptCount = 1; attemptCount < 10; attemptCount++) {
    await deliveryLike({ attemptCount, status: "pending" });
    await outlay.advanceClock(2 * DAY_MS);
  }
  const { id, eventId } = await deliveryLike({ attemptCount: 10, status: "failed", nextAttemptAt: null });
  expect((await outlay.admin.get("/deliveries?status=failed")).body.data).toMatchObject([{ id }]);

  expect((await outlay.admin.post(`/deliveries/${id}/resend`)).status).toBe(200);
  await deliveryLike({ attemptCount: 11, status: "pending" });
  receiver.respondWith(() => 200);
  await outlay.advanceClock(MINUTE_MS);
  await deliveryLike({ attemptCount: 12, status: "delivered" });
  expect(new Set(idsOf(receiver.requests))).toEqual(new Set([eventId]));
});

test("a 410 switches the webhook off until an admin switches it on", async () => {
  const witness = await addWebhook(outlay);
  const { id, receiver, deliveries, deliveryLike } = await addWebhook(outlay, () => 410);
  await queuePayment();
  const failed = await deliveryLike({ status: "failed" });
  expect((await outlay.admin.get(`/webhooks/${id}`)).body).toMatchObject({
    enabled: false,
    disabledReason: "gone",
  });
  expect((await outlay.admin.post(`/deliveries/${failed.id}/resend`)).status).toBe(409);

  await queuePayment();
  await witness.receiver.waitFor(2);
  expect(await deliveries()).toHaveLength(1);

  receiver.respondWith(() => 200);
  await outlay.admin.patch(`/webhooks/${id}`, { enabled: true });
  const decision = await queuePayment();
  await deliveryLike({ status: "delivered", subject: decision.id });
});

test("a receiver that hangs holds up neither payments nor other receivers", async () => {
  const slow = await addWebhook(outlay, () => undefined);
  const quick = await addWebhook(outlay);
  // With the clock still, no lease runs out and no retry falls due.
  await outlay.freezeClock(new Date().toISOString());
  const agent = await createQueueingAgent();
  const answers = await Promise.all(Array.from({ length: 60 }, () => agent.pay(1)));

  expect(answers.map(({ body }) => body.status)).toEqual(Array(60).fill("queued"));
  expect(new Set(idsOf(await quick.receiver.waitFor(60))).size).toBe(60);
  expect(slow.receiver.requests.length).toBeGreaterThan(0);
  expect(slow.receiver.requests.length).toBeLessThan(60);
});

test("two processes deliver each event once", async () => {
  const replica = await outlay.replica();
  const { receiver } = await addWebhook(outlay);
  const { key } = await createQueueingAgent();
  const payment = { amount: 1, to: "vendor.example", purpose: "Raced" };
  await Promise.all(
    Array.from({ length: 40 }, (_, n) => (n % 2 ? outlay : replica).as(key).post("/pay", payment)),
  );

  await expect
    .poll(() => outlay.sql("SELECT FROM webhook_deliveries WHERE status = 'delivered'"))
    .toHaveLength(40);
  expect(receiver.requests).toHaveLength(40);
  expect(new Set(idsOf(receiver.requests)).size).toBe(40);
});

test.each([
  ["kill", MINUTE_MS],
  ["stop", 0],
] as const)("after a %s in mid-request, the delivery is taken up within %i ms", async (end, laterMs) => {
  const { receiver, deliveryLike } = await addWebhook(outlay, () => undefined);
  await outlay.freezeClock(new Date().toISOString());
  await queuePayment();
  await receiver.waitFor(1);
  await outlay[end]();

  receiver.respondWith(() => 200);
  await outlay.advanceClock(laterMs);
  await outlay.restart();
  const { eventId } = await deliveryLike({ status: "delivered" });
  expect(idsOf(receiver.requests)).toEqual([eventId, eventId]);
});

test("an event's job commits with it, and the event is sent even if the job is lost", async () => {
  const { receiver } = await addWebhook(outlay);
  await outlay.sql(`
    CREATE TABLE added AS SELECT 0 AS jobs;
    CREATE FUNCTION lose_job() RETURNS trigger LANGUAGE plpgsql AS
      'BEGIN UPDATE public.added SET jobs = jobs + 1; RETURN NULL; END';
    CREATE TRIGGER lose_job BEFORE INSERT ON graphile_worker._private_jobs FOR EACH ROW EXECUTE FUNCTION lose_job()`);
  const { id } = await queuePayment();

  expect(await outlay.sql("SELECT jobs FROM added")).toEqual([{ jobs: 1 }]);
  expect((await receiver.waitFor(1))[0].json().decisionId).toBe(id);
});

test("the job worker and the sender outlive a database outage", async () => {
  const jobs = () => outlay.sql("SELECT id FROM graphile_worker.jobs");
  // The worker starts after the server is ready. Once it has done a job, it is running.
  await queuePayment();
  await expect.poll(jobs).toEqual([]);

  const { deliveryLike } = await addWebhook(outlay);
  await outlay.cutDatabase();
  await expect.poll(outlay.output).toContain("Due deliveries could not be read");
  await outlay.restoreDatabase();

  const { id } = await queuePayment();
  await deliveryLike({ status: "delivered", subject: id });
  await expect.poll(jobs).toEqual([]);
  expect((await outlay.stop()).code).toBe(0);
});

test("a job worker whose first query fails starts again", async () => {
  const database = await createDatabase();
  const tasks = "graphile_worker._private_tasks";
  await database.sql(`ALTER TABLE ${tasks} ADD CONSTRAINT refuses CHECK (false) NOT VALID`);
  outlay = await startOutlay({ databaseUrl: database.url });
  await expect.poll(outlay.output).toContain("The job worker could not start");
  await database.sql(`ALTER TABLE ${tasks} DROP CONSTRAINT refuses`);

  await queuePayment();
  await expect.poll(() => outlay.sql("SELECT id FROM graphile_worker.jobs")).toEqual([]);
  expect((await outlay.stop()).code).toBe(0);
});

test("sending and reading deliveries prints no warning", async () => {
  const { deliveryLike } = await addWebhook(outlay);
  await deliveryLike({ status: "delivered", subject: (await queuePayment()).id });
  expect((await outlay.stop()).output).not.toContain("Warning");
});

import { expect, test } from "vitest";
import { createUser, type Outlay, startOutlay } from "../support";
import { waitUntilSealed } from "../support/evidence";
import { addWebhook } from "../support/webhooks";

const METRICS_KEY = "a-key-for-scraping-and-for-nothing-else";

const requestsIn = (outlay: Outlay) =>
  outlay
    .output()
    .split("\n")
    .filter((line) => line.endsWith('"msg":"Request"}'))
    .map((line) => JSON.parse(line));

async function scrape(outlay: Outlay) {
  const { body } = await outlay.http(METRICS_KEY).get("/metrics");
  return Object.fromEntries(
    [...body.matchAll(/^([a-z].*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

test("logs failed requests under the id that the caller got, and no payment", async () => {
  const outlay = await startOutlay();
  const agent = await outlay.createAgent({ mandate: { perCallLimit: 1 } });
  await agent.pay(1);
  await agent.pay(2);
  const { requestId } = (await agent.pay("lots")).body.error;
  await expect
    .poll(() => requestsIn(outlay))
    .toMatchObject([
      {
        level: "info",
        requestId,
        method: "POST",
        path: "/api/v1/pay",
        status: 400,
        client: "127.0.0.1",
        durationMs: expect.any(Number),
      },
    ]);
});

test("logs every request when asked to, and no secret", async () => {
  const outlay = await startOutlay({ env: { OUTLAY_LOG_REQUESTS: "ALL" } });
  const agent = await outlay.createAgent();
  const paid = await agent.pay(1, { purpose: "A private matter" });
  await agent.get("/me?token=in-the-query", { cookie: "session=in-a-cookie" });
  await agent.get(`/agents/${agent.key}`);

  await expect
    .poll(() => requestsIn(outlay).map(({ path }) => path))
    .toEqual(["/api/v1/agents", "/api/v1/pay", "/api/v1/me", "/api/v1/agents/[Redacted]"]);
  expect(requestsIn(outlay)[1]).toMatchObject({ status: 200, requestId: paid.headers.get("x-request-id") });
  for (const secret of [agent.key, outlay.adminKey, "private matter", "in-the-query", "in-a-cookie"]) {
    expect(outlay.output()).not.toContain(secret);
  }
});

test("metrics need their own key or an admin, and that key opens nothing else", async () => {
  const outlay = await startOutlay({ env: { OUTLAY_METRICS_KEY: METRICS_KEY } });
  const [agent, viewer] = [await outlay.createAgent(), await createUser(outlay, "viewer")];
  const statusFor = async (key?: string) => (await outlay.http(key).get("/metrics")).status;
  expect(
    await Promise.all([METRICS_KEY, outlay.adminKey, agent.key, "wrong", undefined].map(statusFor)),
  ).toEqual([200, 200, 403, 401, 401]);
  expect((await outlay.http().get("/metrics", viewer.headers)).status).toBe(403);
  expect((await outlay.as(METRICS_KEY).get("/agents")).status).toBe(401);
});

test("metrics count decisions, batches and backlogs, and outlive the database", async () => {
  const outlay = await startOutlay({ cuttable: true, env: { OUTLAY_METRICS_KEY: METRICS_KEY } });
  await addWebhook(outlay, () => 500);
  const agent = await outlay.createAgent({ mandate: { perCallLimit: 10, requireApprovalAbove: 5 } });
  for (const amount of [1, 1, 6, 20]) await agent.pay(amount);
  for (let twice = 0; twice < 2; twice++) await agent.pay(1, {}, { "idempotency-key": "once" });
  await waitUntilSealed(outlay);

  await expect
    .poll(() => scrape(outlay))
    .toMatchObject({
      'outlay_decisions_total{status="approved"}': 3,
      'outlay_decisions_total{status="queued"}': 1,
      'outlay_decisions_total{status="rejected"}': 1,
      'outlay_http_request_duration_seconds_count{method="POST",route="/api/v1/pay",status="200"}': 4,
      outlay_batch_size_sum: 5,
      outlay_batch_duration_seconds_count: 5,
      outlay_pending_changes: 0,
      outlay_queued_decisions: 1,
      outlay_webhook_backlog: 1,
      outlay_sealing_lag_seconds: 0,
      outlay_database_up: 1,
      process_resident_memory_bytes: expect.any(Number),
    });

  // A key that cannot be read stops the sealing, and no payment.
  await outlay.sql("UPDATE signing_keys SET private_key = 'damaged'");
  await agent.pay(1);
  await outlay.advanceClock(600_000);
  const stalled = await scrape(outlay);
  expect(stalled.outlay_unsealed_records).toBe(2);
  expect(stalled.outlay_sealing_lag_seconds).toBeGreaterThanOrEqual(600);

  await outlay.cutDatabase();
  expect(await scrape(outlay)).toMatchObject({
    outlay_database_up: 0,
    'outlay_decisions_total{status="approved"}': 4,
  });
});

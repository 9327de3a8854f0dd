import { randomUUID } from "node:crypto";
import { UnavailableError } from "@outlay/sdk";
import { afterEach, expect, test } from "vitest";
import { cleanUp, expectVerified, startOutlay } from "../../support";
import { startBalancer } from "../../support/balancer";
import { expectStoredOnce, LOAD_PURPOSE, startLoad } from "../../support/load";
import { adminSdk, agentSdk } from "../../support/sdk";
import { addWebhook } from "../../support/webhooks";

const REPEATS = 2;

afterEach(cleanUp);

test("connections that drop under load, on either side of the server, lose nothing", async () => {
  const outlay = await startOutlay({ cuttable: true });
  const balancer = await startBalancer([outlay]);
  const load = await startLoad(outlay, { baseUrl: balancer.url });
  const endSessions = () =>
    outlay.sql(`
      SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`);

  for (const drop of [balancer.dropConnections, outlay.dropDatabaseConnections, endSessions]) {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      await drop();
      await load.progress();
    }
  }

  await load.expectNothingLost();
  expect(load.failedAttempts()).toBeGreaterThan(0);
});

test("batches whose commit is never answered are charged once", async () => {
  const outlay = await startOutlay({ cuttable: true });
  const load = await startLoad(outlay);

  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const failedBefore = load.failedAttempts();
    // Only a batch's write has a purpose as a field of a row; an event has it inside a string.
    await outlay.loseCommitAnswer(`"purpose":"${LOAD_PURPOSE}`);
    await expect.poll(load.failedAttempts).toBeGreaterThan(failedBefore);
    await load.progress();
  }

  await load.expectNothingLost();
});

test("each change whose commit is never answered is a 503, and its key then finds it done", async () => {
  const outlay = await startOutlay({ cuttable: true });
  const { receiver } = await addWebhook(outlay, undefined, { events: ["decision.resolved"] });
  const { handle, key } = await outlay.createAgent({ balance: 100, mandate: { requireApprovalAbove: 5 } });
  const [agent, admin] = [agentSdk(outlay, key), adminSdk(outlay)];
  const payment = { to: "vendor.example", purpose: "Data" };

  async function loseAnswer(change, balanceAfter: string) {
    const options = { idempotencyKey: randomUUID(), maxRetries: 0 };
    const lost = outlay.loseCommitAnswer(options.idempotencyKey);
    await expect(change(options)).rejects.toBeInstanceOf(UnavailableError);
    await lost;
    expect((await agent.me()).balance).toBe(balanceAfter);
    const answer = await change(options);
    expect((await agent.me()).balance).toBe(balanceAfter);
    return answer;
  }

  await loseAnswer((options) => admin.agents.topUp(handle, 50, options), "150.00");
  await loseAnswer((options) => admin.agents.withdraw(handle, 10, options), "140.00");
  const held = await loseAnswer(
    (options) => agent.pay({ ...payment, amount: 4, hold: true }, options),
    "136.00",
  );
  const settled = await loseAnswer((options) => agent.settle(held.id, 3, options), "137.00");
  const queued = await loseAnswer((options) => agent.pay({ ...payment, amount: 20 }, options), "117.00");
  await loseAnswer((options) => admin.decisions.approve(queued.id, {}, options), "117.00");
  const refunded = await loseAnswer((options) => admin.decisions.refund(queued.id, 5, options), "122.00");

  await expectStoredOnce(outlay, [settled, refunded]);
  await expectVerified(outlay);
  expect((await receiver.waitFor(1))[0].json()).toMatchObject({ decisionId: queued.id, status: "approved" });
});

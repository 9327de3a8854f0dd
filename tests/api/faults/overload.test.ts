import pg from "pg";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import {
  expectVerified,
  type Outlay,
  refusal,
  startOutlay,
  tally,
  type TestAgent,
  times,
} from "../../support";
import { expectStoredOnce } from "../../support/load";
import { addWebhook } from "../../support/webhooks";

/** The most that may wait for one caller. */
const QUEUE = 2000;
/** New connections at once, well within a listener's backlog. */
const WAVE = 100;
const FLOOD_CLIENTS = 100;
const MAX_PAYMENTS_PER_CLIENT = 300;

let outlay: Outlay;
let webhook: Awaited<ReturnType<typeof addWebhook>>;

beforeAll(async () => {
  const stopwatch = new URL("../../support/stop-stopwatch.mjs", import.meta.url);
  outlay = await startOutlay({ env: { NODE_OPTIONS: `--import ${stopwatch}` } });
  webhook = await addWebhook(outlay);
});

async function pendingChanges() {
  const { body } = await outlay.http(outlay.adminKey).get("/metrics");
  return Number(/^outlay_pending_changes (\d+)$/m.exec(body)?.[1]);
}

/** Holds an account's lock, so that nothing drains, and fills the agent's share of the queue. */
async function fillQueue(agent: TestAgent, lockedHandle = agent.handle) {
  const holder = new pg.Client(outlay.databaseUrl);
  await holder.connect();
  onTestFinished(() => holder.end());
  await holder.query("BEGIN");
  await holder.query("SELECT FROM accounts WHERE name = $1 FOR UPDATE", [`agent:${lockedHandle}`]);

  const waiting: ReturnType<TestAgent["pay"]>[] = [];
  while (waiting.length < QUEUE) {
    waiting.push(...Array.from({ length: WAVE }, () => agent.pay(1)));
    await expect.poll(pendingChanges).toBe(waiting.length);
  }
  return async function drain() {
    await holder.query("ROLLBACK");
    return Promise.all(waiting);
  };
}

async function expectNothingLost(answers: Awaited<ReturnType<TestAgent["pay"]>>[]) {
  await expectStoredOnce(
    outlay,
    answers.map(({ body }) => body).filter(({ error }) => !error),
  );
  expect(await pendingChanges()).toBe(0);
  await expectVerified(outlay);
}

const revocationOf = ({ handle }: TestAgent) =>
  webhook.receiver.waitFor(1, ({ json, body }) => json().type === "agent.revoked" && body.includes(handle));

test("a full queue answers 503 with Retry-After, lets others past, and recovers", async () => {
  const team = await outlay.createAgent({ team: true });
  const flooder = await outlay.createAgent({ parent: team.handle, mandate: { totalLimit: QUEUE - 100 } });
  const teammate = await outlay.createAgent({ parent: team.handle });
  const stranger = await outlay.createAgent();
  const first = await flooder.pay(0);
  const drain = await fillQueue(flooder, team.handle);

  const payWithKey = (index: number) => flooder.pay(0, {}, { "idempotency-key": `turned-away-${index}` });
  for (const answer of await times(WAVE, payWithKey)) {
    expect(answer).toMatchObject(refusal(503, "unavailable"));
    expect(answer.headers.get("retry-after")).toBe("1");
  }
  expect(await pendingChanges()).toBe(QUEUE);
  const elsewhere = await stranger.pay(1);
  expect(elsewhere.status).toBe(200);

  // This one needs the same lock as the flood, and arrives after all of it.
  const last = teammate.pay(1);
  await expect.poll(pendingChanges).toBe(QUEUE + 1);
  const flood = await drain();
  expect(tally(flood)).toEqual({ approved: QUEUE - 100, rejected: 100 });
  const [{ ahead }] = await outlay.sql(
    `SELECT count(*)::int AS ahead FROM ledger_entries
     WHERE agent = $1 AND id < (SELECT min(id) FROM ledger_entries WHERE decision_id = $2)`,
    [flooder.handle, (await last).body.id],
  );
  expect(ahead).toBeLessThan(QUEUE / 2);

  const retried = await times(WAVE, payWithKey);
  expect(tally(retried)).toEqual({ approved: WAVE });
  await expectNothingLost([first, ...flood, ...retried, elsewhere, await last]);
});

test("a revoke takes no place in the agent's full queue", async () => {
  const flooder = await outlay.createAgent();
  const first = await flooder.pay(1);
  const drain = await fillQueue(flooder);

  const revoking = outlay.admin.post(`/agents/${flooder.handle}/revoke`);
  const waitingForLock = `
    SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'outlay general' AND wait_event_type = 'Lock'`;
  await expect.poll(() => outlay.sql(waitingForLock)).toHaveLength(1);
  expect(await pendingChanges()).toBe(QUEUE);
  const flood = await drain();

  expect((await revoking).status).toBe(200);
  // PostgreSQL may give the lock to some batches first.
  expect({ ...tally(flood), approved: 0, agent_revoked: 0 }).toEqual({ approved: 0, agent_revoked: 0 });
  expect(await flooder.pay(1)).toMatchObject({ body: { error: { code: "agent_revoked" } } });
  await expectNothingLost([first, ...flood]);
  await revocationOf(flooder);
});

test("while one agent floods, another pays and an admin revokes the first", async () => {
  const [flooder, quiet] = [await outlay.createAgent(), await outlay.createAgent()];
  const answers = [await flooder.pay(1)];
  let isRevoked = false;
  const lastAnswers = times(FLOOD_CLIENTS, async () => {
    for (let sent = 0; sent < MAX_PAYMENTS_PER_CLIENT; sent++) {
      const isLast = isRevoked;
      const answer = await flooder.pay(1);
      answers.push(answer);
      if (isLast) return answer;
    }
    throw new Error("The flood ran out before the revoke was answered.");
  });
  await expect.poll(() => answers.length).toBeGreaterThan(FLOOD_CLIENTS);

  for (let paid = 0; paid < 5; paid++) {
    const answer = await quiet.pay(1);
    expect(answer.status).toBe(200);
    answers.push(answer);
  }
  expect((await outlay.admin.post(`/agents/${flooder.handle}/revoke`)).status).toBe(200);
  isRevoked = true;

  expect(tally(await lastAnswers)).toEqual({ agent_revoked: FLOOD_CLIENTS });
  await expectNothingLost(answers);
  await revocationOf(flooder);
});

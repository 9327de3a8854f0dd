import { beforeAll, expect, test } from "vitest";
import { expectVerified, type Outlay, query, startOutlay } from "../support";
import { startBalancer } from "../support/balancer";
import { createDatabaseLink } from "../support/database-link";
import { waitUntilSealed } from "../support/evidence";
import { makeHistory } from "../support/history";
import { startLoad } from "../support/load";
import { POOL_SIZE, startPgBouncer, startPrimaryAndStandby } from "./servers";

let postgres: Awaited<ReturnType<typeof startPrimaryAndStandby>>;
/** Stands for the address that follows the primary. */
let address: Awaited<ReturnType<typeof createDatabaseLink>>;
let pooler: Awaited<ReturnType<typeof startPgBouncer>>;
let replicas: [Outlay, Outlay, Outlay];
let outlay: Outlay;

beforeAll(async () => {
  postgres = await startPrimaryAndStandby();
  address = await createDatabaseLink(postgres.primary.url);
  pooler = await startPgBouncer(address.url);
  outlay = await startOutlay({
    databaseUrl: address.url,
    env: { DATABASE_URL: pooler.url, DATABASE_DIRECT_URL: address.url },
  });
  replicas = [outlay, ...(await Promise.all([outlay.replica(), outlay.replica()]))];
  const [{ server_version }] = await outlay.sql("SHOW server_version");
  const [{ version }] = await pooler.show("VERSION");
  console.info(`PostgreSQL ${server_version} behind ${version}`);
});

async function decisionsMadeBy(replica: Outlay) {
  const { body } = await replica.http(replica.adminKey).get("/metrics");
  return Number(/^outlay_decisions_total\{status="approved"\} (\d+)$/m.exec(body)?.[1] ?? 0);
}

/** An agent waits on one replica while a reviewer approves on another. */
async function expectVerdictToCrossReplicas() {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 1 } });
  const { id } = (await agent.pay(2)).body;
  const waiting = replicas[1].as(agent.key).get(`/decisions/${id}?wait=60`);

  const listening = `SELECT pid FROM pg_stat_activity WHERE query = 'LISTEN outlay'`;
  await expect.poll(() => outlay.sql(listening)).not.toEqual([]);
  const pooled = (await pooler.show("SERVERS")).map(({ remote_pid }) => remote_pid);
  expect(pooled).not.toEqual([]);
  for (const { pid } of await outlay.sql(listening)) expect(pooled).not.toContain(pid);

  expect((await replicas[2].admin.post(`/decisions/${id}/approve`)).status).toBe(200);
  expect((await waiting).body).toMatchObject({ id, status: "approved" });
}

test("every way of moving money, and every long read, works through the pooler", async () => {
  const { paid, held } = await makeHistory(outlay);
  const { admin } = replicas[1];

  const { createdAt } = (await admin.get(`/decisions/${paid}`)).body;
  const [stored] = await outlay.sql("SELECT created_at FROM decisions WHERE id = $1", [paid]);
  expect(createdAt).toBe(stored.created_at.toISOString());
  const backtest = await admin.post("/agents/buyer/backtest", { mandate: { perCallLimit: 1 } });
  expect(JSON.stringify(backtest.body.decisions)).toContain(paid);
  expect((await admin.get("/decisions/export")).body).toContain(held);
  await expectVerdictToCrossReplicas();

  await waitUntilSealed(outlay);
  await expectVerified(outlay);
});

test("three replicas behind PgBouncer in transaction mode keep every limit", async () => {
  const before = await Promise.all(replicas.map(decisionsMadeBy));
  const load = await startLoad(outlay, { baseUrl: (await startBalancer(replicas)).url, retries: "default" });
  for (let stretch = 0; stretch < 4; stretch++) await load.progress();

  const pool = (await pooler.show("POOLS")).find(({ database }) => database === "postgres");
  expect(pool.pool_mode).toBe("transaction");
  expect(Number(pool.cl_active) + Number(pool.cl_waiting)).toBeGreaterThan(POOL_SIZE);

  await load.expectNothingLost();
  for (const [index, replica] of replicas.entries())
    expect(await decisionsMadeBy(replica)).toBeGreaterThan(Number(before[index]));
});

test("promoting the synchronous standby under load loses nothing, and no replica needs a restart", async () => {
  const load = await startLoad(outlay, { baseUrl: (await startBalancer(replicas)).url });

  await postgres.primary.kill();
  await expect.poll(load.failedAttempts).toBeGreaterThan(0);
  expect(await query(postgres.standby.url, "SELECT pg_promote()")).toEqual([{ pg_promote: true }]);
  address.moveTo(postgres.standby.url);

  await load.expectNothingLost();
  for (const replica of replicas) expect((await replica.http().get("/api/health")).status).toBe(200);
  await expectVerdictToCrossReplicas();
});

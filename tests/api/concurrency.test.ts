import pg from "pg";
import { beforeAll, expect, test } from "vitest";
import { refusal, startOutlay, tally, times } from "../support";

let outlay;
let replica;
beforeAll(async () => {
  outlay = await startOutlay({ cuttable: true, clock: "2027-03-10T12:00:00Z" });
  replica = await outlay.replica();
});

const payOn = (index, agent, fields = {}) =>
  (index % 2 ? outlay : replica)
    .as(agent.key)
    .post("/pay", { amount: 1, to: "openai", purpose: "Race", ...fields });
const spentBy = async (agent) => (await outlay.admin.get(`/agents/${agent.handle}`)).body.spent.total;

test("50 payments at once on a new run, over two processes, stop exactly at the limit", async () => {
  const agent = await outlay.createAgent({ mandate: { perRunLimit: 10 } });
  expect(tally(await times(50, (index) => payOn(index, agent, { runId: "new" })))).toEqual({
    approved: 10,
    rejected: 40,
  });

  const [{ total }] = await outlay.sql(
    "SELECT sum(amount)::text AS total FROM ledger_entries WHERE agent = $1",
    [agent.handle],
  );
  expect(total).toBe("10000000000");
});

test("twenty sub-agents racing over two processes never pass their shared limit", async () => {
  const team = await outlay.createAgent({ team: true, mandate: { dailyLimit: 75 } });
  const members = await times(20, () => outlay.createAgent({ parent: team.handle }));
  const answers = await times(400, (index) => {
    const payee = members[(index * 7 + 3) % 20];
    return payOn(index >> 2, members[index % 20], index % 3 ? {} : { to: `agent:${payee.handle}` });
  });

  expect(tally(answers)).toEqual({ approved: 75, rejected: 325 });
  expect(await spentBy(team)).toBe("75.00");
  const [{ deadlocks }] = await outlay.sql(
    "SELECT deadlocks::int FROM pg_stat_database WHERE datname = current_database()",
  );
  expect(deadlocks).toBe(0);
});

test("agents that pay each other at once neither deadlock nor make money", async () => {
  const pair = await times(2, () => outlay.createAgent({ balance: 30 }));
  const answers = await times(80, (index) =>
    payOn(index >> 1, pair[index % 2], { to: `agent:${pair[1 - (index % 2)].handle}` }),
  );

  expect(tally(answers)).toEqual({ approved: 60, rejected: 20 });
  for (const agent of pair)
    expect((await agent.get("/me")).body).toMatchObject({ balance: "0.00", earnings: "30.00" });
});

test("a limit lowered while calls are in flight holds for the next payment on either process", async () => {
  const agent = await outlay.createAgent({ mandate: { perCallLimit: 5 } });
  const inFlight = times(60, () => payOn(0, agent));
  await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { perCallLimit: 0.5 });

  expect(tally(await times(2, (index) => payOn(index, agent)))).toEqual({ rejected: 2 });
  for (const { body } of await inFlight)
    expect(body.status).toBe(body.mandateVersion === 1 ? "approved" : "rejected");
});

test("a revocation in the middle of a burst leaves nothing queued", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 0 } });
  const burst = times(80, (index) => payOn(index, agent));
  await outlay.admin.post(`/agents/${agent.handle}/revoke`);
  await burst;
  expect((await outlay.admin.get(`/agents/${agent.handle}`)).body).toMatchObject({
    held: "0.00",
    queuedCount: 0,
  });
});

test("a locked agent stalls no other", async () => {
  const [locked, free] = await times(2, () => outlay.createAgent());
  const holder = new pg.Client(outlay.databaseUrl);
  await holder.connect();
  await holder.query("BEGIN");
  await holder.query("SELECT 1 FROM accounts WHERE name = $1 FOR UPDATE", [`agent:${locked.handle}`]);

  let answered = false;
  const waiting = locked.pay(1).finally(() => (answered = true));
  expect(tally(await times(5, () => free.pay(1)))).toEqual({ approved: 5 });
  expect(answered).toBe(false);

  await holder.end();
  expect((await waiting).status).toBe(200);
});

test("a payment that the database refuses does not fail its batch", async () => {
  await outlay.sql("ALTER TABLE decisions ADD CONSTRAINT no_poison CHECK (purpose <> 'Poison')");
  const agent = await outlay.createAgent();
  const answers = await times(30, (index) => agent.pay(1, index === 15 ? { purpose: "Poison" } : {}));

  expect(tally(answers)).toEqual({ approved: 29, internal: 1 });
  expect(await spentBy(agent)).toBe("29.00");
});

test("with the database down the answer is 503, and the retry charges once", async () => {
  const agent = await outlay.createAgent();
  await agent.pay(0);
  const pay = () => agent.pay(1, {}, { "Idempotency-Key": "outage" });

  await outlay.cutDatabase();
  for (const answer of [await pay(), await agent.get("/me"), await outlay.admin.get("/agents")]) {
    expect(answer).toMatchObject(refusal(503, "unavailable"));
    expect(answer.headers.get("retry-after")).toBe("1");
  }
  await outlay.restoreDatabase();
  await expect.poll(async () => (await pay()).status).toBe(200);
  await pay();
  expect(await spentBy(agent)).toBe("1.00");
});

test.each(["ledger_entries", "audit_records", "mandate_versions"])(
  "the database keeps %s append-only",
  async (table) => {
    for (const statement of [
      `UPDATE ${table} SET created_at = now()`,
      `DELETE FROM ${table}`,
      `TRUNCATE ${table}`,
    ]) {
      await expect(outlay.sql(statement)).rejects.toThrow("append-only");
    }
  },
);

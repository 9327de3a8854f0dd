import { beforeAll, describe, expect, test } from "vitest";
import { expectVerified, type Outlay, runCli, runVerify, startOutlay } from "../support";
import { type History, makeHistory } from "../support/history";
import { tamperedCopy } from "../support/tamper";

test("stays clean across windows, a change of time zone, a late report and payments in flight", async () => {
  const outlay = await startOutlay({ clock: "2027-01-31T22:30:00Z" });
  await expectVerified(outlay);
  const { buyer, held, paid, queued } = await makeHistory(outlay);
  await outlay.admin.patch("/agents/buyer/mandate", { timeZone: "Pacific/Auckland" });
  await outlay.advanceClock(3 * 3_600_000);
  await expect.poll(async () => (await buyer.get(`/decisions/${held}`)).body.state).toBe("settled");
  expect((await buyer.post(`/decisions/${held}/settle`, { amount: 1 })).status).toBe(200);
  expect((await outlay.admin.post(`/decisions/${queued}/approve`)).status).toBe(200);
  expect((await outlay.admin.post(`/decisions/${paid}/refund`)).status).toBe(200);

  let verifying = true;
  const verified = expectVerified(outlay).finally(() => (verifying = false));
  while (verifying) await Promise.all([buyer.pay("0.001"), buyer.pay("0.002", { runId: "busy" })]);
  await verified;
});

describe("names the place", () => {
  let outlay: Outlay;
  let history: History;
  beforeAll(async () => {
    outlay = await startOutlay({ clock: "2027-03-10T10:20:00Z" });
    history = await makeHistory(outlay);
    await outlay.stop();
  });
  const problemsAfter = async (statements: string) => {
    const { code, problems } = await runVerify(await tamperedCopy(outlay, statements));
    expect(code).toBe(1);
    return problems;
  };

  test("of a wrong balance, which also breaks the zero sum", async () => {
    expect(
      await problemsAfter("UPDATE accounts SET balance = balance + 1 WHERE name = 'agent:seller'"),
    ).toEqual([
      "zero_sum: ledger: the accounts have 77.747000001, but the entries leave 77.747 in them",
      "balances: agent:seller/balance: it is stored as 2.000000001, but the entries give 2.00",
    ]);
  });

  test("of each wrong counter", async () => {
    const problems = await problemsAfter(`
      UPDATE accounts SET earnings = 0, funded = 0 WHERE name = 'agent:seller';
      UPDATE accounts SET used = 0, windows = jsonb_set(windows, '{day,used}', '"0"') WHERE name = 'agent:lab';
      UPDATE accounts SET held = 0, queued_count = 0, windows = windows - 'week' WHERE name = 'agent:buyer';
      DELETE FROM run_totals WHERE agent = 'lab'`);
    expect(problems.slice(1)).toEqual([
      "balances: agent:seller/earnings: it is stored as 0.00, but the entries give 2.00",
      "funding: agent:seller: the funded level is stored as 0.00, but the entries give 2.00",
      "totals: agent:buyer: the total held is stored as 0.00, but the entries give 13.00",
      "totals: agent:lab: the total used is stored as 0.00, but the entries give 34.253",
      expect.stringContaining("windows: agent:buyer: no week window covers its latest charge"),
      "windows: agent:lab: what the day used is stored as 0.00, but the entries give 34.253",
      'runs: agent:lab: the run "nightly" is stored as 0.00, but the entries give 6.253',
      "queues: agent:buyer: the queued count is stored as 0, but the decisions give 1",
    ]);
  });

  test("of a decision that disagrees with its entries", async () => {
    const { held, paid, refunded, rejected, approved } = history;
    const problems = await problemsAfter(`
      UPDATE decisions SET state = 'released' WHERE id = '${held}';
      UPDATE decisions SET settled_amount = 1, counterparty = 'other' WHERE id = '${paid}';
      UPDATE decisions SET refunded_amount = 0 WHERE id = '${refunded}';
      UPDATE decisions SET status = 'approved' WHERE id = '${rejected}';
      DELETE FROM decisions WHERE id = '${approved}'`);
    expect(problems).toEqual(
      expect.arrayContaining([
        `decisions: decision ${held}: its hold is stored as 0.00, but the entries give 2.00`,
        `decisions: decision ${paid}: its cost is stored as 0.000000001, but the entries give 1.25`,
        `decisions: decision ${refunded}: its refund is stored as 0.00, but the entries give 3.00`,
        `decisions: decision ${rejected}: it cannot be both approved and none`,
        `entries: entry 3: it pays vendor:vendor.example, but ${paid} is to other`,
        `entries: entry 5: its decision ${approved} does not exist`,
      ]),
    );
  });

  test("in plain text too", async () => {
    const { env } = await tamperedCopy(
      outlay,
      "UPDATE ledger_entries SET to_account = 'nowhere' WHERE id = 1",
    );
    const { code, stdout } = await runCli(["verify"], { env });
    expect(code).toBe(1);
    expect(stdout).toContain("FAILED Balances and earnings match the entries");
    expect(stdout).toContain("nowhere: the entries leave 100.00 here, but there is no such account");
  });
});

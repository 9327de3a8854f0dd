import { createHash } from "node:crypto";
import pg from "pg";
import { beforeAll, describe, expect, test } from "vitest";
import { expectVerified, onCleanup, type Outlay, runCli, runVerify, startOutlay } from "../support";
import { downloadBundle, saveFile, savePublicKeys, waitUntilSealed } from "../support/evidence";
import { type History, makeHistory } from "../support/history";
import { tamperedCopy } from "../support/tamper";

const SEALS =
  "SELECT split_part(seal, ' ', 1) AS id, seal FROM evidence_blocks, string_to_table(seals, E'\\n') AS seal";

test("seals each record once from two processes, and skips none whose commit comes late", async () => {
  const outlay = await startOutlay();
  const replica = await outlay.replica();
  const [slow, quick] = [await outlay.createAgent(), await outlay.createAgent()];

  // Holds one payment's commit open after its entry and its note have been given their numbers.
  await outlay.sql(`
    CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN SET LOCAL lock_timeout = 0; PERFORM pg_advisory_xact_lock(1); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON decisions INITIALLY DEFERRED
      FOR EACH ROW WHEN (NEW.purpose = 'late') EXECUTE FUNCTION stall()`);
  const gate = new pg.Client(outlay.databaseUrl);
  await gate.connect();
  onCleanup(() => gate.end());
  await gate.query("SELECT pg_advisory_lock(1)");
  const late = slow.pay(1, { purpose: "late" });
  const WAITING =
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND query = 'COMMIT' AND wait_event = 'advisory'";
  await expect.poll(() => outlay.sql(WAITING)).toHaveLength(1);

  const payment = { amount: 1, to: "vendor.example", purpose: "early" };
  await replica.as(quick.key).post("/pay", payment);
  await waitUntilSealed(replica);
  await gate.query("SELECT pg_advisory_unlock(1)");
  await late;
  const clients = [quick, replica.as(slow.key)];
  await Promise.all(Array.from({ length: 200 }, (_, index) => clients[index % 2]?.post("/pay", payment)));
  await waitUntilSealed(outlay);

  const ids = (await outlay.sql(`${SEALS} ORDER BY number`)).map(({ id }) => id);
  expect(ids.indexOf("2")).toBeLessThan(ids.indexOf("1"));
  const written = await outlay.sql(`
    SELECT id FROM decisions UNION ALL SELECT id::text FROM ledger_entries
    UNION ALL SELECT id FROM audit_records UNION ALL SELECT id FROM mandate_versions`);
  expect(written).toHaveLength(202 + 202 + 4 + 2);
  expect(ids.sort()).toEqual(written.map(({ id }) => id).sort());
  await expectVerified(outlay);
});

test("keeps the canonical form that released blocks were sealed with", async () => {
  const outlay = await startOutlay();
  await outlay.freezeClock("2027-03-10T10:20:30.400Z");
  const agent = await outlay.createAgent({ handle: "scout" });
  const { id } = (await agent.pay(1.5, { purpose: 'é "q"\n', runId: "r", metadata: { bb: 1, a: [null] } }))
    .body;
  const lines = (await downloadBundle(outlay)).split("\n");

  const at = '"2027-03-10T10:20:30.400Z"';
  const decision =
    `{"type":"decision","id":"${id}","agent":"scout","amount":"1.500000000","to":"vendor.example",` +
    `"purpose":"é \\"q\\"\\n","runId":"r","hold":false,"origin":"api","metadata":{"a": [null], "bb": 1},` +
    `"createdAt":${at},"status":"approved","state":"settled","settledAmount":"1.500000000",` +
    `"refundedAmount":"0.000000000","mandateVersion":1,"details":[],"warnings":[],"queuedFor":[],` +
    `"approvalsNeeded":0,"reviews":[],"context":null,"remaining":null,"balance":null,"funder":null,` +
    `"fromEarnings":"0.000000000","chargedAt":${at},"expiresAt":null,"claimedAt":null,"updatedAt":${at}}`;
  expect(lines).toContain(decision);
  expect(lines).toContain(
    `{"type":"entry","id":"1","kind":"payment","from":"agent:scout/credit","to":"vendor:vendor.example",` +
      `"amount":"1.500000000","agent":"scout","decisionId":"${id}","counted":"1.500000000","chargedAt":${at},` +
      `"runId":"r","createdAt":${at}}`,
  );
  const fieldsOf = (type: string) =>
    Object.keys(JSON.parse(lines.find((line) => line.includes(`"type":"${type}"`))!)).join();
  expect(fieldsOf("mandate")).toBe("type,id,agent,version,rules,by,createdAt");
  expect(fieldsOf("audit")).toBe("type,id,action,actorKind,actorId,actorName,target,detail,createdAt");

  const digest = (text: string) => createHash("sha256").update(text).digest("base64");
  const request = `["scout", "1.500000000", "vendor.example", "é \\"q\\"\\n", "r", false, "api", {"a": [null], "bb": 1}, ${at}]`;
  expect(await outlay.sql(SEALS)).toContainEqual({
    id,
    seal: `${id} ${digest(decision)} ${digest(request).slice(0, 20)}`,
  });
});

test("does not let an edited request ride in on a later, honest change", async () => {
  const outlay = await startOutlay();
  const agent = await outlay.createAgent();
  const { id } = (await agent.pay(2, { hold: true })).body;
  const { block } = await waitUntilSealed(outlay);
  await outlay.sql("UPDATE decisions SET purpose = 'Something harmless'");
  expect((await agent.get(`/decisions/${id}/receipt`)).status).toBe(409);

  await agent.post(`/decisions/${id}/settle`, { amount: 1 });
  await waitUntilSealed(outlay);
  expect((await runVerify(outlay)).problems).toEqual([
    `records: decision ${id}: it was changed after block ${block} sealed it`,
  ]);
});

test("goes on under a rotated key, and under a new one when the secret is lost", async () => {
  const outlay = await startOutlay();
  const agent = await outlay.createAgent();
  await waitUntilSealed(outlay);
  const firstKeys = await savePublicKeys(outlay);
  expect((await runCli(["signing-key", "rotate"], { env: outlay.env })).code).toBe(0);
  const { block } = await waitUntilSealed(outlay);
  const { keys } = JSON.parse((await runCli(["signing-key", "show"], { env: outlay.env })).stdout);
  expect(keys).toHaveLength(2);
  expect((await runVerify(outlay, "--key", firstKeys)).problems).toEqual([
    `chain: block ${block}: its checkpoint is signed by the key "${keys[0].kid}", which is not a trusted one`,
  ]);
  expect(JSON.stringify(await outlay.sql("SELECT * FROM signing_keys"))).not.toContain("PRIVATE KEY");

  await outlay.restart({ OUTLAY_SECRET: "another secret, of at least 32 characters" });
  expect((await agent.pay(1)).status).toBe(200);
  const refused = await runCli(["verify"], { env: outlay.env });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("OUTLAY_SECRET is not the one") });
  await runCli(["signing-key", "rotate"], { env: outlay.env });
  await waitUntilSealed(outlay);
  keys.push(...(await outlay.http().get("/.well-known/jwks.json")).body.keys);
  expect((await runVerify(outlay, "--key", saveFile(JSON.stringify({ keys })))).problems).toEqual([]);
}, 240_000);

describe("verify", () => {
  let outlay: Outlay;
  let history: History;
  let last: { block: number; jws: string };
  beforeAll(async () => {
    outlay = await startOutlay();
    history = await makeHistory(outlay);
    for (let more = 0; more < 4; more++) {
      await waitUntilSealed(outlay);
      await history.buyer.pay(0);
    }
    last = await waitUntilSealed(outlay);
    await outlay.stop();
  });
  const problemsAfter = async (statements: string, ...args: string[]) =>
    (await runVerify(await tamperedCopy(outlay, statements), ...args)).problems;

  test("passes once columns are added, in any time zone", async () => {
    const statements = `
      ALTER TABLE decisions ADD later text DEFAULT 'x'; ALTER TABLE ledger_entries ADD later int DEFAULT 1;
      DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET timezone = ''Asia/Tokyo''', current_database()); END $$`;
    expect(await problemsAfter(statements, "--checkpoint", saveFile(last.jws))).toEqual([]);
  });

  test("names each record that was changed, removed, reordered or slipped in", async () => {
    const { approved, rejected, paid } = history;
    const [mandate] = await outlay.sql("SELECT id FROM mandate_versions WHERE agent = 'buyer'");
    const [audit] = await outlay.sql("SELECT id FROM audit_records WHERE action = 'decision.approved'");
    const problems = await problemsAfter(`
      UPDATE mandate_versions SET rules = rules || '{"perCallLimit": "500.00"}' WHERE agent = 'buyer';
      DELETE FROM audit_records WHERE action = 'decision.approved';
      UPDATE ledger_entries SET id = -id WHERE id IN (3, 4); UPDATE ledger_entries SET id = 7 + id WHERE id < 0;
      RESET session_replication_role;
      UPDATE decisions SET purpose = purpose || '.' WHERE id = '${paid}';
      UPDATE decisions SET reviews = '[]' WHERE id = '${approved}';
      DELETE FROM decisions WHERE id = '${rejected}';
      INSERT INTO audit_records VALUES ('aud_1', 'agent.paused', 'user', 'u', 'u', 'agent:buyer', '{}', now())`);
    expect(problems.map((problem) => problem.replace(/block \d+/, "block N")).sort()).toEqual(
      [
        `records: audit ${audit.id}: it was removed; block N sealed it`,
        "records: audit aud_1: it is in no block, so Outlay did not write it or its block is gone",
        `records: decision ${rejected}: it was removed; block N sealed it`,
        ...[`decision ${paid}`, `decision ${approved}`, "entry 3", "entry 4", `mandate ${mandate.id}`].map(
          (place) => `records: ${place}: it was changed after block N sealed it`,
        ),
      ].sort(),
    );
  });

  test("names each block that was changed, removed or re-signed", async () => {
    const problems = await problemsAfter(`
      UPDATE evidence_blocks SET seals = seals || E'\\n' || split_part(seals, E'\\n', 1) WHERE number = 1;
      DELETE FROM evidence_blocks WHERE number = 2;
      UPDATE evidence_blocks SET checkpoint = overlay(checkpoint PLACING 'AAAAAAAA' FROM length(checkpoint) - 20) WHERE number = 3;
      UPDATE evidence_blocks SET oldest_at = 'infinity' WHERE number = 5`);
    expect(problems.filter((problem) => problem.startsWith("chain"))).toEqual([
      "chain: block 1: its seals are not the ones that its checkpoint signed",
      "chain: block 2: it is missing",
      "chain: block 3: its checkpoint does not match its signature",
      "chain: block 4: its checkpoint follows another block 3 than the one here",
      "chain: block 5: its times are not the ones that its checkpoint signed",
    ]);
  });

  test("names blocks that changed places", async () => {
    const swap = `
      UPDATE evidence_blocks SET number = -number WHERE number IN (2, 3);
      UPDATE evidence_blocks SET number = 5 + number WHERE number < 0`;
    expect(await problemsAfter(swap)).toContain(
      "chain: block 2: it was moved, since its checkpoint is that of block 3",
    );
  });

  test("sees the newest history rolled back only against a saved checkpoint", async () => {
    const rollBack = `
      DELETE FROM evidence_blocks WHERE number = ${last.block};
      DELETE FROM decisions WHERE id = (SELECT max(id) FROM decisions)`;
    expect(await problemsAfter(rollBack)).toEqual([]);
    expect(
      await problemsAfter(rollBack, "--checkpoint", saveFile(JSON.stringify({ checkpoint: last }))),
    ).toEqual([`chain: block ${last.block}: the saved checkpoint is no longer in the chain`]);
  });
});

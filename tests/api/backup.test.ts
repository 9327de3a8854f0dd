import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import {
  createClient,
  createDatabase,
  expectVerified,
  launchCli,
  type Outlay,
  projectRoot,
  query,
  runCli,
  startOutlay,
  temporaryFolder,
} from "../support";
import { saveFile, waitUntilSealed } from "../support/evidence";
import { makeHistory } from "../support/history";
import { addWebhook } from "../support/webhooks";

const ADMIN_KEY = "an-admin-key-of-more-than-32-characters";
const LONG_TEST_MS = 300_000;

test(
  "the embedded database is backed up while it pays, and restored into a new folder",
  async () => {
    const installation = () => ({
      OUTLAY_DATA_DIR: join(temporaryFolder(), "data"),
      OUTLAY_ADMIN_KEY: ADMIN_KEY,
      PORT: "0",
    });
    const [before, after] = [installation(), installation()];
    const server = launchCli(["start"], { env: before });
    const url = await server.ready();
    const { key } = (
      await createClient(url, ADMIN_KEY).post("/api/v1/agents", { handle: "a", mandate: {}, balance: 1000 })
    ).body;
    const pay = (at: string) =>
      createClient(at, key).post("/api/v1/pay", { amount: "0.001", to: "v", purpose: "p" });
    const first = (await pay(url)).body;
    const keys = (await createClient(url).get("/.well-known/jwks.json")).body;

    let copying = true;
    const backup = runCli(["backup", temporaryFolder(), "--json"], { env: before }).finally(
      () => (copying = false),
    );
    while (copying) await pay(url);
    const { file, includesSecret } = JSON.parse((await backup).stdout);
    expect(includesSecret).toBe(true);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(await runCli(["restore", file, "--replace"], { env: before })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is using the data folder"),
    });
    await server.signal("SIGTERM");

    expect(await runCli(["restore", file], { env: after })).toMatchObject({ code: 0, stderr: "" });
    const restored = await launchCli(["start"], { env: after }).ready();
    expect((await createClient(restored).get("/.well-known/jwks.json")).body).toEqual(keys);
    expect((await createClient(restored, key).get(`/api/v1/decisions/${first.id}/receipt`)).status).toBe(200);
    expect((await pay(restored)).status).toBe(200);
    await expectVerified({ env: after });
  },
  LONG_TEST_MS,
);

describe("with a database and a secret of the operator's own", { timeout: LONG_TEST_MS }, () => {
  let outlay: Outlay;
  let file: string;
  let text: string;
  beforeAll(async () => {
    outlay = await startOutlay();
    await addWebhook(outlay);
    const { buyer } = await makeHistory(outlay);
    await buyer.pay(0, { purpose: "\\.\n\\.\r\n\t\\N", metadata: { "\\": "\u2028" } });
    await waitUntilSealed(outlay);
    await outlay.stop();
    file = join(temporaryFolder(), "backup");
    expect((await runCli(["backup", file], { env: outlay.env })).stdout).toContain(
      "does not include OUTLAY_SECRET",
    );
    text = gunzipSync(readFileSync(file)).toString();
  });

  const emptyInstallation = async () => ({
    ...outlay.env,
    DATABASE_URL: (await createDatabase({ migrated: false })).url,
  });
  async function everyRow(url: string) {
    const rows: Record<string, unknown> = {};
    const TABLES =
      "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'";
    for (const { tablename } of await query(url, TABLES)) {
      rows[tablename] = await query(url, `SELECT t::text FROM ${tablename} t ORDER BY 1`);
    }
    return rows;
  }
  const refusal = (cause: string) => ({ code: 1, stderr: expect.stringContaining(cause) });

  test("every row comes back, with the constraints, and the secret is not in the file", async () => {
    const env = await emptyInstallation();
    expect(text).not.toContain(outlay.env.OUTLAY_SECRET);
    expect(await runCli(["restore", file], { env })).toMatchObject({ code: 0 });
    expect(await everyRow(env.DATABASE_URL)).toEqual(await everyRow(outlay.databaseUrl));
    const KEYS =
      "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE contype = 'f' ORDER BY 1";
    expect(await query(env.DATABASE_URL, KEYS)).toEqual(await outlay.sql(KEYS));
    await expect(query(env.DATABASE_URL, "DELETE FROM ledger_entries")).rejects.toThrow("append-only");
    await expectVerified({ env });
  });

  test("nothing is overwritten unless that is asked for, nor by a damaged backup", async () => {
    const other = await startOutlay({ env: { OUTLAY_SECRET: outlay.env.OUTLAY_SECRET } });
    await other.createAgent({ handle: "precious" });
    const restore = (...args: string[]) => runCli(["restore", ...args], { env: other.env });
    expect(await runCli(["backup", file], { env: other.env })).toMatchObject(refusal("--force"));
    expect(await restore(file, "--replace")).toMatchObject(refusal("Outlay is running"));
    await other.stop();

    const bytes = readFileSync(file);
    const wrongChecksum = Buffer.concat([bytes.subarray(0, -8), Buffer.alloc(4), bytes.subarray(-4)]);
    expect(await restore(file)).toMatchObject(refusal("--replace"));
    expect(
      await restore(saveFile(text.slice(0, text.indexOf("\n", text.length / 2) + 1)), "--replace"),
    ).toMatchObject(refusal("cut off"));
    expect(await restore(saveFile(wrongChecksum), "--replace")).toMatchObject(refusal("damaged"));
    expect(await restore(saveFile("hello"), "--replace")).toMatchObject(refusal("is not a file that"));
    expect(await other.sql("SELECT handle FROM agents")).toEqual([{ handle: "precious" }]);

    expect((await restore(file, "--replace")).code).toBe(0);
    expect(await everyRow(other.databaseUrl)).toEqual(await everyRow(outlay.databaseUrl));
  });

  test("another secret is refused, unless the first is declared lost", async () => {
    const env = {
      ...(await emptyInstallation()),
      OUTLAY_SECRET: "another secret, of at least 32 characters",
    };
    expect(await runCli(["restore", file], { env })).toMatchObject(
      refusal("does not include its OUTLAY_SECRET"),
    );
    expect(await runCli(["restore", file, "--without-secret"], { env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("signing-key rotate"),
    });
  });

  test("an earlier release's backup is migrated, and a later one's is refused", async () => {
    const folder = join(projectRoot, "prisma/migrations");
    const [first = "", ...later] = readdirSync(folder)
      .filter((name) => /^\d/.test(name))
      .sort();
    const earlier = await emptyInstallation();
    await query(
      earlier.DATABASE_URL,
      `${readFileSync(join(folder, first, "migration.sql"), "utf8")};
      CREATE TABLE _prisma_migrations AS
        SELECT '${first}' AS migration_name, '' AS checksum, now() AS finished_at, NULL::timestamptz AS rolled_back_at;
      UPDATE controls SET frozen = true`,
    );
    const old = join(temporaryFolder(), "old");
    await runCli(["backup", old], { env: earlier });

    const env = await emptyInstallation();
    const newer = saveFile(gzipSync(text.replace(first, "29990101000000_future")));
    expect(await runCli(["restore", newer], { env })).toMatchObject(refusal("from a later release"));
    expect(JSON.parse((await runCli(["restore", old, "--json"], { env })).stdout).appliedMigrations).toEqual(
      later,
    );
    expect(await query(env.DATABASE_URL, "SELECT frozen FROM controls")).toEqual([{ frozen: true }]);
  });
});

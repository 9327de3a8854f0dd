import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createDatabase, launchCli, projectRoot, runCli, startReceiver, temporaryFolder } from "../support";

const MIGRATIONS = readdirSync(join(projectRoot, "prisma/migrations")).filter((name) => /^\d/.test(name));
const settingsFor = (url: string) => ({ PORT: "0", DATABASE_URL: url, OUTLAY_SECRET: "s".repeat(32) });

async function expectRefusal(env: Record<string, string>, message: string) {
  const { code, stderr } = await runCli(["start"], { env });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(code).toBe(1);
  return stderr;
}

test("a taken port is named", async () => {
  const { port } = new URL((await startReceiver()).url);
  await expectRefusal({ PORT: port }, `Port ${port} on 127.0.0.1 is already in use`);
});

test("a wrong setting is named", async () => {
  await expectRefusal({ OUTLAY_SECRET: "short" }, "OUTLAY_SECRET must have 32 characters or more");
});

test("a data folder that is a file is named", async () => {
  const file = join(temporaryFolder(), "file");
  writeFileSync(file, "");
  await expectRefusal({ PORT: "0", OUTLAY_DATA_DIR: file }, "OUTLAY_DATA_DIR must be a folder");
});

test("an unreachable database is named, without its password", async () => {
  const gone = await startReceiver();
  gone.stop();
  const { host } = new URL(gone.url);
  const stderr = await expectRefusal(
    settingsFor(`postgresql://outlay:hunter2@${host}/outlay`),
    `Cannot connect to database "outlay" at ${host}: connect ECONNREFUSED`,
  );
  expect(stderr).not.toContain("hunter2");
});

test("a schema from a later release is refused", async () => {
  const database = await createDatabase();
  await database.sql(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
     VALUES ('1', '', '29990101000000_later', now())`,
  );
  await expectRefusal(settingsFor(database.url), "newer than this release of Outlay");
});

test("a migration that fails leaves nothing of itself behind", async () => {
  const database = await createDatabase({ migrated: false });
  await database.sql("CREATE TABLE decisions (id int)");
  await expectRefusal(settingsFor(database.url), 'was undone: relation "decisions" already exists');

  await database.sql("DROP TABLE decisions");
  expect((await runCli(["migrate"], { env: settingsFor(database.url) })).code).toBe(0);
});

test("settings are read from .env, and the environment wins", async () => {
  const cwd = temporaryFolder();
  const { url } = await createDatabase();
  const lines = [
    `\uFEFFDATABASE_URL="${url}"`,
    "# a comment",
    "PORT=wrong",
    `OUTLAY_SECRET=${"s".repeat(32)}`,
  ];
  writeFileSync(join(cwd, ".env"), [...lines, "OUTLAY_URL=https://outlay.example.com"].join("\r\n"));

  const server = launchCli(["start"], { cwd, env: { PORT: "0" } });
  const address = await server.ready();
  expect(server.output()).toContain(`ready at https://outlay.example.com (listening on ${address})`);
  expect(readdirSync(cwd)).toEqual([".env"]);
});

test.each(["utf8", "utf16le"] as const)("a wrong setting in a %s .env is named", async (encoding) => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, ".env"), "\uFEFFPORT=wrong\r\n", encoding);
  expect(await runCli(["migrate"], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^PORT must be/),
  });
});

test("three servers that start at once on an empty database apply each migration once", async () => {
  const database = await createDatabase({ migrated: false });
  const servers = [1, 2, 3].map(() => launchCli(["start"], { env: settingsFor(database.url) }));
  await Promise.all(servers.map((server) => server.ready()));

  const rows = await database.sql("SELECT migration_name FROM _prisma_migrations ORDER BY 1");
  expect(rows.map((row) => row.migration_name)).toEqual(MIGRATIONS);
  for (const server of servers) expect((await server.signal("SIGTERM")).code).toBe(0);
});

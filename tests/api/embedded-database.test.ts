import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, cpSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findEmbeddedPostgres } from "@/lib/platform/postgres/embedded";
import { describeProcess } from "@/lib/platform/process-lock.mjs";
import { createClient, launch, launchCli, projectRoot, query, runCli, temporaryFolder } from "../support";

const health = async (url: string) => (await createClient(url).get("/api/health")).status;
const postgresPid = (dataDir: string) =>
  parseInt(readFileSync(join(dataDir, "postgres/postmaster.pid"), "utf8"));
const sqlIn = (dataDir: string, text: string) => query(String(findEmbeddedPostgres(dataDir)), text);

describe("one data folder, through its life", () => {
  const dataDir = join(temporaryFolder(), "my data");
  const env = { PORT: "0", OUTLAY_DATA_DIR: dataDir };
  const start = () => launchCli(["start"], { env });
  const notes = () => sqlIn(dataDir, "SELECT note FROM kept");
  let server: ReturnType<typeof start>;
  let secret: string;

  test("the first start creates a private database and secret", async () => {
    server = start();
    expect(await health(await server.ready())).toBe(200);

    secret = readFileSync(join(dataDir, "secret"), "utf8").trim();
    expect(secret).toMatch(/^[0-9a-f]{64}$/);
    expect(server.output()).not.toContain(secret);
    expect(statSync(dataDir).mode & 0o077).toBe(0);
    expect(statSync(join(dataDir, "secret")).mode & 0o077).toBe(0);
    expect(await sqlIn(dataDir, "SHOW listen_addresses")).toEqual([{ listen_addresses: "127.0.0.1" }]);
    const guessed = Object.assign(new URL(String(findEmbeddedPostgres(dataDir))), { password: "password" });
    await expect(query(guessed.href, "SELECT 1")).rejects.toThrow("password authentication failed");

    await sqlIn(dataDir, "CREATE TABLE kept AS SELECT 'café' AS note");
  });

  test("a second server is refused, and a command joins the first", async () => {
    const pid = postgresPid(dataDir);
    const second = await start().exited;
    expect(second.code).toBe(1);
    expect(second.stderr).toContain(`Another Outlay (process ${server.child.pid}) is using the data folder`);

    expect(await runCli(["migrate"], { env })).toMatchObject({
      code: 0,
      stdout: "The database is up to date.\n",
    });
    expect(postgresPid(dataDir)).toBe(pid);
    expect(await health(await server.ready())).toBe(200);
  });

  test("PostgreSQL is started again when it is killed", async () => {
    const pid = postgresPid(dataDir);
    process.kill(pid, "SIGKILL");
    await server.waitForOutput(/The embedded database is back/);

    expect(postgresPid(dataDir)).not.toBe(pid);
    await expect.poll(async () => health(await server.ready())).toBe(200);
    expect(await notes()).toEqual([{ note: "café" }]);
  });

  test("after kill -9, the next start replaces the orphan and keeps everything", async () => {
    const orphan = postgresPid(dataDir);
    await server.signal("SIGKILL");
    expect(describeProcess(orphan)).toBeDefined();

    server = start();
    expect(await health(await server.ready())).toBe(200);
    expect(describeProcess(orphan)).toBeUndefined();
    expect(await notes()).toEqual([{ note: "café" }]);
    expect(readFileSync(join(dataDir, "secret"), "utf8").trim()).toBe(secret);
  });

  test("Ctrl-C stops PostgreSQL too, even when it arrives twice", async () => {
    const pid = postgresPid(dataDir);
    server.child.kill("SIGINT");
    expect((await server.signal("SIGINT")).code).toBe(0);
    expect(describeProcess(pid)).toBeUndefined();
    expect(existsSync(join(dataDir, "postgres/postmaster.pid"))).toBe(false);
  });

  test("a stale pid file that names another program is ignored, and that program is left alone", async () => {
    const bystander = launch(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    writeFileSync(join(dataDir, "postgres/postmaster.pid"), `${bystander.child.pid}\n`);
    writeFileSync(join(dataDir, `lock/${bystander.child.pid}.0123456789ab.server`), "");

    expect((await runCli(["migrate"], { env })).code).toBe(0);
    expect(describeProcess(Number(bystander.child.pid))).toBeDefined();
    expect(findEmbeddedPostgres(dataDir)).toBeUndefined();
  });
});

describe.runIf(process.getuid?.() === 0)("when the tests run as root", () => {
  const NOBODY = 65_534;

  function installCopy() {
    const home = temporaryFolder();
    for (const path of ["bin", "dist", "prisma", "package.json"]) {
      cpSync(join(projectRoot, path), join(home, path), { recursive: true });
    }
    // Hard links are much quicker, but work only within one file system.
    const copyPackages = (options: string) =>
      spawnSync("cp", [options, join(projectRoot, "node_modules"), home]);
    if (copyPackages("-al").status !== 0) expect(copyPackages("-a").status).toBe(0);
    return home;
  }

  async function startAndStop(home: string, node: string, options: object) {
    const server = launch(node, ["bin/outlay.mjs", "start", "--port=0"], { cwd: home, ...options });
    expect(await health(await server.ready())).toBe(200);
    expect((await server.signal("SIGTERM")).code).toBe(0);
  }

  test("root starts under a mode-700 folder and leaves its mode alone", async () => {
    const home = installCopy();
    const cache = temporaryFolder();
    chmodSync(cache, 0o755);

    await startAndStop(home, process.execPath, { env: { CACHE_DIRECTORY: cache } });
    expect(statSync(home).mode & 0o777).toBe(0o700);
    expect(statSync(join(home, ".outlay/postgres/PG_VERSION")).uid).not.toBe(0);
  });

  test("an ordinary user starts it", async () => {
    const home = installCopy();
    chownSync(home, NOBODY, NOBODY);
    // Root's own Node.js may be under its home.
    cpSync(process.execPath, join(home, "node"));

    await startAndStop(home, join(home, "node"), { uid: NOBODY, gid: NOBODY, env: { HOME: home } });
    expect(statSync(join(home, ".outlay/postgres/PG_VERSION")).uid).toBe(NOBODY);
  });
});

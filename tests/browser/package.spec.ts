import { cpSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { type Browser, expect, test } from "@playwright/test";
import manifest from "../../package.json" with { type: "json" };
import { cleanUp, launch, onCleanup, projectRoot, temporaryFolder } from "../support";
import { runToSuccess } from "../support/cli";
import {
  commitToNewRepository,
  type InstalledPackage,
  installPackage,
  packTarball,
} from "../support/installed-package";
import { ltsNode } from "../support/lts-node";
import { doMainJob } from "../support/main-job";
import { watchErrors } from "../support/page-checks";

const INSTALL_AND_BUILD_MS = 1_800_000;
const CONTENTS = [
  ".next",
  "LICENSE",
  "README.md",
  "bin",
  "dist",
  "next.config.mjs",
  "package.json",
  "prisma",
];
const IMPORT_EVERY_CHUNK = `
  import { readdirSync } from "node:fs";
  for (const file of readdirSync(".")) if (file.endsWith(".js")) await import("./" + file);`;

test.describe.configure({ timeout: INSTALL_AND_BUILD_MS });
test.afterEach(() => cleanUp());

/** Gives the version of Node that the server ran on. */
async function expectMainJob(browser: Browser, { folder, start, npx }: InstalledPackage) {
  const root = join(folder, "node_modules/outlay");
  const listFiles = () => readdirSync(root, { recursive: true }).sort();
  const installed = listFiles();
  expect(
    readdirSync(root)
      .filter((name) => name !== "node_modules")
      .sort(),
  ).toEqual(CONTENTS);
  expect(installed).not.toContain(".next/cache");

  const outlay = await start();
  const context = await browser.newContext({ baseURL: outlay.url });
  const errors = watchErrors(context);
  await doMainJob(await context.newPage(), outlay);
  expect(errors).toEqual([]);
  await context.close();

  expect((await outlay.http().get("/icon.svg")).body).toContain("<svg");
  const metrics = (await outlay.http(outlay.adminKey).get("/metrics")).body;
  expect(await npx(["verify"]).exited).toMatchObject({ code: 0 });
  expect((await outlay.interrupt()).output).toContain("Outlay has stopped.");
  // An upgrade replaces node_modules, so nothing may be kept there.
  expect(readdirSync(join(folder, ".outlay"))).toContain("secret");
  expect(listFiles()).toEqual(installed);
  return /^nodejs_version_info{.*\bversion="(v[\d.]+)"/m.exec(metrics)?.[1];
}

test("the tarball does the main job on the Node LTS, with no install script run", async ({ browser }) => {
  const oldChunk = join(projectRoot, "dist/chunk-OF-AN-OLD-BUILD.js");
  writeFileSync(oldChunk, 'throw new Error("The package has a chunk of an earlier build.");');
  onCleanup(() => rmSync(oldChunk, { force: true }));

  const node = ltsNode();
  const PATH = [dirname(node), process.env.PATH].join(delimiter);
  const installed = await installPackage(["--ignore-scripts", await packTarball()], { PATH });
  const ltsVersion = await runToSuccess(node, ["--print", "process.release.lts && process.version"]);
  expect(await expectMainJob(browser, installed)).toBe(ltsVersion);

  // Routes and commands load on demand, so the job alone would miss a package that only another of them needs.
  const cwd = join(installed.folder, "node_modules/outlay/dist");
  await runToSuccess(node, ["--input-type=module", "--eval", IMPORT_EVERY_CHUNK], { cwd });
});

test("the package does the main job when installed from a git URL", async ({ browser }) => {
  const installed = await installPackage([await commitToNewRepository()]);
  expect(await expectMainJob(browser, installed)).toBe(process.version);
});

test("in a clone, neither npm ci nor npx builds anything", async () => {
  // The real scripts with no dependencies, so a build could only fail.
  const cwd = temporaryFolder();
  for (const path of ["bin", "scripts", "lib/platform/process-lock.mjs"]) {
    cpSync(join(projectRoot, path), join(cwd, path), { recursive: true });
  }
  const { name, version, bin, scripts } = manifest;
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name, version, bin, scripts }));
  const options = {
    cwd,
    env: { npm_config_offline: "true", npm_config_audit: "false", npm_config_cache: temporaryFolder() },
  };

  for (const command of ["install", "ci"]) await runToSuccess("npm", [command], options);
  expect((await launch("npx", ["outlay"], options).exited).stderr).toContain("Outlay is not built yet");
  expect(readdirSync(cwd)).not.toContain(".build");
});

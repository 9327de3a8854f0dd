// Takes a fresh clone through every test.
import { existsSync, readFileSync } from "node:fs";
import { buildServer } from "./build-server.mjs";
import { buildWeb } from "./build-web.mjs";
import { findChromium } from "./chromium.mjs";
import { install } from "./install.mjs";
import { run, runTool } from "./steps.mjs";

async function installChromium() {
  const isDebian =
    existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
  if (!isDebian || process.getuid?.() !== 0) return runTool("playwright", ["install", "chromium"]);
  await run("apt-get", ["update"]);
  await run("apt-get", ["install", "--yes", "--no-install-recommends", "chromium", "fonts-liberation"], {
    DEBIAN_FRONTEND: "noninteractive",
  });
}

await install();
await buildServer();
await buildWeb();
await runTool("vitest", ["run"]);
if (!findChromium()) await installChromium();
await runTool("playwright", ["test"]);

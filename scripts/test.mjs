// Takes a fresh clone through every test.
import { buildServer } from "./build-server.mjs";
import { buildWeb } from "./build-web.mjs";
import { findChromium } from "./chromium.mjs";
import { canInstallDebianPackages, installDebianPackages } from "./debian.mjs";
import { install, installConformanceRunner } from "./install.mjs";
import { installPython } from "./python.mjs";
import { runTool } from "./steps.mjs";

async function installChromium() {
  if (canInstallDebianPackages()) return installDebianPackages(["chromium", "fonts-liberation"]);
  return runTool("playwright", ["install", "chromium"]);
}

await install();
await buildServer();
await buildWeb();
await installPython();
await installConformanceRunner();
await runTool("vitest", ["run"]);
if (!findChromium()) await installChromium();
await runTool("playwright", ["test"]);

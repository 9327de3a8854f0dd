import { generatePrismaClient } from "./build-server.mjs";
import { buildIfStale, runTool } from "./steps.mjs";
import { unlinkExternals } from "./unlink-externals.mjs";

const INPUTS = [
  "app",
  "components",
  "lib",
  "public",
  "proxy.tsx",
  "next.config.mjs",
  "postcss.config.mjs",
  "package-lock.json",
  "scripts/unlink-externals.mjs",
];

/** Builds the control room into .next/. */
export async function buildWeb() {
  await generatePrismaClient();
  await buildIfStale({ name: "web", inputs: INPUTS, output: ".next/BUILD_ID" }, async () => {
    console.log("Building the control room...");
    await runTool("next", ["build"], { NODE_ENV: "production" });
    unlinkExternals();
  });
}

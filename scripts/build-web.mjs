import { generatePrismaClient } from "./build-server.mjs";
import { buildIfStale, runTool } from "./steps.mjs";

const INPUTS = [
  "app",
  "components",
  "lib",
  "public",
  "proxy.tsx",
  "next.config.ts",
  "postcss.config.mjs",
  "package-lock.json",
];

/** Builds the control room into .next/. */
export async function buildWeb() {
  await generatePrismaClient();
  await buildIfStale({ name: "web", inputs: INPUTS, output: ".next/BUILD_ID" }, () => {
    console.log("Building the control room...");
    return runTool("next", ["build"], { NODE_ENV: "production" });
  });
}

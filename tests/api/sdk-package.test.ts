import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, startOutlay, temporaryFolder } from "../support";
import { runToSuccess } from "../support/cli";

const PROGRAM = `
import { type Decision, Outlay, OutlayAdmin } from "@outlay/sdk";

const { key } = await new OutlayAdmin().agents.create({ handle: "packed", budget: { amount: 5, period: "daily" } });
const decision: Decision = await new Outlay({ apiKey: key }).pay({ amount: 2, to: "vendor", purpose: "Data" });
// Fails to compile if the package's types have decayed to "any".
const isTyped: 0 extends 1 & Decision["status"] ? false : true = true;
console.log(decision.status, decision.remaining, isTyped);
`;

const run = (cwd: string, command: string, args: string[], env = {}) =>
  runToSuccess(command, args, { cwd, env });

test("the SDK's tarball works in a plain project, types included", { timeout: 600_000 }, async () => {
  const project = temporaryFolder();
  const manifest = JSON.parse(readFileSync(join(projectRoot, "sdk/typescript/package.json"), "utf8"));
  await run(projectRoot, "npm", ["pack", "--workspace", "@outlay/sdk", "--pack-destination", project]);
  writeFileSync(join(project, "package.json"), '{"type": "module"}');
  await run(project, "npm", ["install", "--offline", "--no-audit", `./outlay-sdk-${manifest.version}.tgz`]);

  writeFileSync(join(project, "main.ts"), PROGRAM);
  const tsc = join(projectRoot, "node_modules/typescript/bin/tsc");
  await run(project, process.execPath, [
    tsc,
    "--strict",
    "--module",
    "nodenext",
    "--skipDefaultLibCheck",
    "main.ts",
  ]);
  const outlay = await startOutlay();
  const env = { OUTLAY_URL: outlay.url, OUTLAY_ADMIN_KEY: outlay.adminKey };
  expect(await run(project, process.execPath, ["main.js"], env)).toBe("approved 3.00 true");

  // From CommonJS, and with no vendor package installed. Only the Agents SDK's adapter calls into its vendor.
  const entries = Object.keys(manifest.exports).filter((entry) => entry !== "./openai-agents");
  const requireAll = entries.map((entry) => `require("@outlay/sdk${entry.slice(1)}");`).join("");
  await run(project, process.execPath, ["--input-type=commonjs", "--eval", requireAll]);
});

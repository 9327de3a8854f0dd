import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildIfStale, exclusively, root, run } from "./steps.mjs";

const NODE_MIN = { major: 20, minor: 19 };
const UNFINISHED_MARK = join(root, ".build", "installing");

/** Installs the locked packages, unless they are all there already. */
export function install() {
  checkNodeVersion();
  return exclusively("install", async () => {
    if (!existsSync(UNFINISHED_MARK) && matchesLockfile()) return;
    console.log("Installing packages...");
    writeFileSync(UNFINISHED_MARK, "");
    // The build needs the development packages even where NODE_ENV is "production".
    await run("npm", [
      "ci",
      "--include=dev",
      "--include=optional",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    ]);
    rmSync(UNFINISHED_MARK);
  });
}

/** The MCP conformance runner and the Node LTS. In a folder of its own, that Node is on no script's PATH. */
export function installConformanceRunner() {
  const folder = "tests/conformance";
  const step = {
    name: "conformance",
    inputs: [`${folder}/package-lock.json`],
    output: `${folder}/node_modules`,
  };
  return buildIfStale(step, () =>
    run("npm", ["ci", "--prefix", folder, "--include=dev", "--no-audit", "--no-fund"]),
  );
}

function checkNodeVersion() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major > NODE_MIN.major || (major === NODE_MIN.major && minor >= NODE_MIN.minor)) return;
  console.error(
    `Outlay needs Node.js ${NODE_MIN.major}.${NODE_MIN.minor} or later; this is ${process.version}.`,
  );
  process.exit(1);
}

function matchesLockfile() {
  /** @type {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
  const locked = readJson("package-lock.json").packages;
  return Object.entries(locked).every(([path, { version, optional, devOptional }]) => {
    if (!path.includes("node_modules/")) return true;
    if (!existsSync(join(root, path, "package.json"))) return Boolean(optional ?? devOptional);
    return version === undefined || readJson(`${path}/package.json`).version.replace(/^v/, "") === version;
  });
}

/** @param {string} path */
function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), "utf8"));
}

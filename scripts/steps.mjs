// What the install and build steps share. It may import nothing from node_modules, which may not exist yet.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pauseBeforeRetry, tryLock } from "../lib/platform/process-lock.mjs";

export const root = fileURLToPath(new URL("..", import.meta.url));

const STATE_DIR = join(root, ".build");
const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };
const STOP_SIGNALS = /** @type {const} */ (["SIGINT", "SIGTERM"]);

/**
 * Runs a program in the project's folder. If it fails, it has said why, and this process ends with it.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [environment]
 */
export async function run(command, args, environment = {}) {
  const env = { ...process.env, ...NO_TELEMETRY, ...environment };
  const child = spawn(command, args, { cwd: root, env, stdio: "inherit" });
  const forward = (/** @type {NodeJS.Signals} */ signal) => child.kill(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  const [code] = await once(child, "exit");
  for (const signal of STOP_SIGNALS) process.off(signal, forward);
  if (code !== 0 || child.killed) process.exit(code || 1);
}

/**
 * Runs the command that an installed package provides.
 * @param {string} name
 * @param {string[]} args
 * @param {Record<string, string>} [environment]
 */
export function runTool(name, args, environment) {
  return run(process.execPath, [join(root, "node_modules", ".bin", name), ...args], environment);
}

/**
 * Lets one process at a time do a step, so two starts at once do not write over each other.
 * @param {string} name
 * @param {() => Promise<void>} work
 */
export async function exclusively(name, work) {
  for (;;) {
    const lock = tryLock(join(STATE_DIR, `${name}.lock`), name);
    if ("release" in lock) return work().finally(lock.release);
    await pauseBeforeRetry();
  }
}

/**
 * Builds unless `output` was built from inputs with exactly this content.
 * @param {{ name: string, inputs: string[], output: string }} step
 * @param {() => Promise<void>} build
 */
export function buildIfStale({ name, inputs, output }, build) {
  return exclusively(name, async () => {
    const stamp = join(STATE_DIR, `${name}.hash`);
    const hash = hashFiles(inputs.flatMap(listFiles));
    if (existsSync(join(root, output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
    rmSync(stamp, { force: true });
    await build();
    writeFileSync(stamp, hash);
  });
}

/**
 * The files at or under a path, relative to the project's folder.
 * @param {string} path
 * @returns {string[]}
 */
export function listFiles(path) {
  const entry = statSync(join(root, path), { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry ? [path] : [];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => listFiles(`${path}/${name}`));
}

/** @param {string[]} files */
function hashFiles(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

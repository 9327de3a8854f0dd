// @ts-check
// Plain JavaScript, because the install and build scripts use it before anything is compiled.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const CLAIM_NAME = /^(\d+)\.(\w+)\.(\w+)$/;
const RETRY_MS = 100;

/** @typedef {{ pid: number, purpose: string }} Holder */

/**
 * A running process's start time and command line, or undefined once it has ended.
 * @param {number} pid
 * @returns {{ startedAt: string, command: string } | undefined}
 */
export function describeProcess(pid) {
  if (process.platform !== "linux") {
    const environment = { ...process.env, LC_ALL: "C", TZ: "UTC" };
    const ps = spawnSync("ps", ["-ww", "-o", "state=,lstart=,command=", "-p", String(pid)], {
      env: environment,
    });
    const [, state, startedAt, command] = /^\s*(\S+)\s+(.{24})\s+(.*)/.exec(String(ps.stdout)) ?? [];
    return startedAt && command && !state?.startsWith("Z") ? { startedAt, command } : undefined;
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (fields[0] === "Z") return undefined;
    const command = readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ");
    return { startedAt: String(fields[19]), command };
  } catch {
    return undefined;
  }
}

/**
 * Tells a process from a later one that was given the same id.
 * @param {number} pid
 */
function fingerprint(pid) {
  const startedAt = describeProcess(pid)?.startedAt;
  return startedAt && createHash("sha256").update(startedAt).digest("hex").slice(0, 12);
}

/**
 * Each contender files a claim under its own name and wins if it sees no other live one. A dead process's
 * claim can be removed by anyone without a race, so the lock is free at once after kill -9.
 * @param {string} folder
 * @param {string} purpose One word, shown to other contenders.
 * @returns {{ release: () => void } | { holder: Holder }}
 */
export function tryLock(folder, purpose) {
  mkdirSync(folder, { recursive: true });
  const ownName = `${process.pid}.${fingerprint(process.pid)}.${purpose}`;
  const release = () => rmSync(join(folder, ownName), { force: true });
  writeFileSync(join(folder, ownName), "");

  for (const name of readdirSync(folder)) {
    const [, pid, claimed, theirPurpose] = CLAIM_NAME.exec(name) ?? [];
    if (name === ownName || !theirPurpose) continue;
    if (fingerprint(Number(pid)) === claimed) {
      release();
      return { holder: { pid: Number(pid), purpose: theirPurpose } };
    }
    rmSync(join(folder, name), { force: true });
  }
  return { release };
}

/** Random, so that two contenders that backed off together do not meet again. */
export function pauseBeforeRetry() {
  return sleep(RETRY_MS * (0.5 + Math.random()));
}

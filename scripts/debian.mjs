import { existsSync, readFileSync } from "node:fs";
import { run } from "./steps.mjs";

export function canInstallDebianPackages() {
  const isDebian =
    existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"));
  return isDebian && process.getuid?.() === 0;
}

/** @param {string[]} packages */
export async function installDebianPackages(packages) {
  await run("apt-get", ["update"]);
  await run("apt-get", ["install", "--yes", "--no-install-recommends", ...packages], {
    DEBIAN_FRONTEND: "noninteractive",
  });
}

// The packages are unpacked and never installed, so none of their scripts runs: no service starts, no cluster
// is made or upgraded, and root is not needed.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const output = (command: string, args: string[]) =>
  execFileSync(command, args, { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });

/** Sets OUTLAY_TEST_PACKAGES to a folder that has PostgreSQL and PgBouncer under `usr/`, unless it is set. */
export default function setup() {
  if (process.env.OUTLAY_TEST_PACKAGES) return;
  if (!existsSync("/etc/debian_version"))
    throw new Error("These tests take PostgreSQL and PgBouncer from Debian's packages, so they need Debian.");

  const folder = mkdtempSync(join(tmpdir(), "outlay-packages-"));
  const remove = () => rmSync(folder, { recursive: true });
  try {
    // Root runs the programs as another user.
    chmodSync(folder, 0o755);
    for (const file of download(folder)) output("dpkg-deb", ["--extract", file, folder]);
  } catch (error) {
    remove();
    throw error;
  }
  process.env.OUTLAY_TEST_PACKAGES = folder;
  return remove;
}

/** The programs, and whatever they need that this machine lacks. */
function download(folder: string) {
  const [lists, archives] = [join(folder, "lists"), join(folder, "archives")];
  for (const path of [lists, archives]) mkdirSync(join(path, "partial"), { recursive: true });
  const ownState = [
    `Dir::State::Lists=${lists}`,
    `Dir::Cache=${folder}`,
    `Dir::Cache::Archives=${archives}`,
    "Debug::NoLocking=true",
  ].flatMap((option) => ["--option", option]);

  output("apt-get", [...ownState, "update"]);
  const major = /Depends: postgresql-(\d+)/.exec(
    output("apt-cache", [...ownState, "depends", "postgresql"]),
  )?.[1];
  const packages = [`postgresql-${major}`, `postgresql-client-${major}`, "pgbouncer"];
  const onlyFetch = ["--download-only", "--reinstall", "--no-install-recommends", "--yes"];
  output("apt-get", [...ownState, "install", ...onlyFetch, ...packages]);
  return readdirSync(archives)
    .filter((name) => name.endsWith(".deb"))
    .map((name) => join(archives, name));
}

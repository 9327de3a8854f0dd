import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { SetupError } from "../setup-error";

export type Account = { uid: number; gid: number };

const NOBODY: Account = { uid: 65_534, gid: 65_534 };

/** PostgreSQL refuses to run as root, so root lends it another account. Anyone else runs it as themselves. */
export function accountFor(clusterDir: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  if (process.platform !== "linux") {
    throw new SetupError("The embedded database cannot run as root here. Start Outlay as an ordinary user.");
  }
  const owner = statSync(clusterDir, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  return namedAccount("postgres") ?? NOBODY;
}

function namedAccount(name: string): Account | undefined {
  const [uid, gid] = ["-u", "-g"].map((option) => Number(spawnSync("id", [option, name]).stdout));
  return uid && gid ? { uid, gid } : undefined;
}

/**
 * The path by which a child that was started in `workingDir` names it. A lent account may not pass through
 * the folders above, such as root's home, but Linux lets a process reach its own working folder through /proc.
 */
export function pathForChild(workingDir: string, account: Account | undefined): string {
  return account ? "/proc/self/cwd" : workingDir;
}

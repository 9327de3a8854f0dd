import { execFile } from "node:child_process";
import { chown, mkdir, mkdtemp, readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { SetupError } from "../setup-error";
import { type Account, pathForChild } from "./account";

export type Cluster = { dir: string; binDir: string; password: string; account: Account | undefined };

export const CLUSTER_USER = "outlay";
/** Children get none of Outlay's environment: it holds secrets, and a stray PG* variable would redirect them. */
export const CLUSTER_ENVIRONMENT = { LC_ALL: "C", TZ: "UTC", NODE_ENV: "production" } as const;

const DRAFT_PREFIX = "postgres-draft-";

/** Builds the cluster aside and moves it into place, so an interrupted first start leaves no half of one. */
export async function createCluster({ dir, binDir, password, account }: Cluster): Promise<void> {
  const parent = dirname(dir);
  for (const name of await readdir(parent)) {
    if (name.startsWith(DRAFT_PREFIX)) await rm(join(parent, name), { recursive: true, maxRetries: 10 });
  }

  const draft = await mkdtemp(join(parent, DRAFT_PREFIX));
  const cluster = join(draft, "cluster");
  const passwordFile = join(draft, "password");
  try {
    await mkdir(cluster, { mode: 0o700 });
    await writeFile(passwordFile, password, { mode: 0o600 });
    if (account) {
      for (const path of [draft, cluster, passwordFile]) await chown(path, account.uid, account.gid);
    }
    const options = [
      `--pgdata=${pathForChild(cluster, account)}`,
      `--username=${CLUSTER_USER}`,
      "--pwfile=../password",
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      // The built-in locale knows Unicode and does not change with the operating system.
      "--locale=C",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
    ];
    await promisify(execFile)(join(binDir, "initdb"), options, {
      ...account,
      cwd: cluster,
      env: CLUSTER_ENVIRONMENT,
    }).catch((cause: Error) => {
      throw new SetupError(`The embedded database could not be created in ${parent}.\n${cause.message}`);
    });
    await rename(cluster, dir);
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

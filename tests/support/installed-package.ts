import { randomBytes } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onCleanup } from "./cleanup";
import { type Environment, launch, projectRoot, runToSuccess, temporaryFolder } from "./cli";
import { connectTo } from "./outlay";

/** How this machine's npm reaches its registry. */
const NPM_SETTING = /^(npm_config_.+|https?_proxy|no_proxy|NODE_EXTRA_CA_CERTS|SSL_CERT_.+)$/i;
const npmSettings = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => NPM_SETTING.test(name)),
);

export async function packTarball() {
  const folder = temporaryFolder();
  await runToSuccess("npm", ["pack", "--pack-destination", folder], { cwd: projectRoot, env: npmSettings });
  return join(folder, readdirSync(folder)[0]);
}

/** The URL of a new repository with the files as they are now, committed here or not. */
export async function commitToNewRepository() {
  const repository = temporaryFolder();
  const author = ["-c", "user.name=Outlay tests", "-c", "user.email=tests@example.com"];
  const git = (...args: string[]) =>
    runToSuccess("git", ["--git-dir", repository, "--work-tree", projectRoot, ...author, ...args], {
      cwd: projectRoot,
      env: { GIT_CONFIG_GLOBAL: "/dev/null" },
    });
  await runToSuccess("git", ["init", "--bare", repository]);
  await git("add", "--all");
  await git("commit", "--message", "The working tree");
  return `git+${pathToFileURL(repository).href}`;
}

/** Runs `npm install` with these arguments in an empty folder. */
export async function installPackage(args: string[], environment: Environment = {}) {
  const cwd = temporaryFolder();
  const env = { ...npmSettings, ...environment };
  await runToSuccess("npm", ["init", "--yes"], { cwd, env });
  await runToSuccess("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...args], {
    cwd,
    env,
  });

  /** `npx outlay`, which with these options never looks for the name in a registry. */
  function npx(command: string[], settings: Environment = {}) {
    const launched = launch("npx", ["--no", "--offline", "outlay", ...command], {
      cwd,
      env: { ...env, ...settings },
      detached: true,
    });
    let isRunning = true;
    void launched.exited.then(() => (isRunning = false));
    /** As Ctrl-C does, it signals the whole group: the shell under npx passes nothing on. */
    function interrupt() {
      if (isRunning) process.kill(-launched.child.pid, "SIGINT");
      return launched.exited;
    }
    onCleanup(interrupt);
    return { ...launched, interrupt };
  }

  return {
    folder: cwd,
    npx,
    /** The server on its embedded database. */
    async start() {
      const adminKey = randomBytes(32).toString("hex");
      const server = npx(["start"], {
        PORT: "0",
        OUTLAY_ADMIN_KEY: adminKey,
        OUTLAY_ALLOW_PRIVATE_URLS: "true",
      });
      return { ...connectTo(await server.ready(), adminKey), interrupt: server.interrupt };
    },
  };
}

export type InstalledPackage = Awaited<ReturnType<typeof installPackage>>;

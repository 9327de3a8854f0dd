import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onCleanup } from "./cleanup";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export type Environment = Record<string, string | undefined>;
export type Launch = Omit<SpawnOptions, "env"> & { env?: Environment };

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "outlay-test-"));
  onCleanup(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program with none of the developer's own settings, and by default in an empty folder. */
export function launch(
  command: string,
  args: string[],
  { env, cwd = temporaryFolder(), ...rest }: Launch = {},
) {
  const { PATH, HOME, TMPDIR } = process.env;
  const child = spawn(command, args, {
    cwd,
    env: { PATH, HOME, TMPDIR, ...env } as NodeJS.ProcessEnv,
    ...rest,
  });
  const text = { stdout: "", stderr: "", output: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (chunk) => {
      text[name] += chunk;
      text.output += chunk;
      if (process.env.OUTLAY_TEST_LOG) process.stderr.write(chunk);
    });
  }
  const exited = once(child, "close").then(([code]) => ({ code: code as number | null, ...text }));
  const signal = (name: NodeJS.Signals) => {
    child.kill(name);
    return exited;
  };
  onCleanup(() => signal("SIGTERM"));

  /** The first match in the program's output, past or future. Fails if the program ends without one. */
  async function waitForOutput(pattern: RegExp) {
    for (let ended = false; ;) {
      const match = pattern.exec(text.output);
      if (match) return match;
      if (ended) throw new Error(`The program ended without printing ${pattern}:\n${text.output}`);
      ended = await Promise.race([
        exited.then(() => true),
        new Promise<boolean>((r) => setTimeout(r, 20, false)),
      ]);
    }
  }

  return {
    child,
    exited,
    signal,
    waitForOutput,
    output: () => text.output,
    /** The address on which a server listens, once it is ready. */
    ready: async () => String((await waitForOutput(/^Outlay is ready at .*?(http:[^\s)]+)\)?\n/m))[1]),
  };
}

export function launchCli(args: string[], options?: Launch) {
  return launch(process.execPath, [join(projectRoot, "bin/outlay.mjs"), ...args], options);
}

/** Runs the `outlay` command to its end. */
export function runCli(args: string[], options?: Launch) {
  return launchCli(args, options).exited;
}

/** Runs a program that must succeed, and gives what it printed. */
export async function runToSuccess(command: string, args: string[], options?: Launch) {
  const { code, stdout, output } = await launch(command, args, options).exited;
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with code ${code}:\n${output}`);
  return stdout.trim();
}

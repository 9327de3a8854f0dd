import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch, projectRoot } from "../../support";
import type { Environment } from "../../support/cli";
import { installPythonClient } from "../../support/python";
import type { Language } from "./read-snippets";

const IMPORT = /^import .*\n/gm;

let python: ReturnType<typeof installPythonClient> | undefined;

/** Each part sees the names of those before it, and may declare them again. */
function joinTypeScript(parts: string[]) {
  const imports = new Set(parts.flatMap((part) => part.match(IMPORT) ?? []));
  const bodies = parts.map((part) => part.replace(IMPORT, "").replace(/^export /gm, ""));
  return [...imports].join("") + bodies.map((body) => `{\n${body}\n`).join("") + "}".repeat(bodies.length);
}

/** Each runs its parts as one program, which stops at the first failure. */
export const RUNNERS: Record<
  Language,
  (parts: string[], options: { cwd: string; env: Environment }) => ReturnType<typeof launch>["exited"]
> = {
  sh(parts, { cwd, env }) {
    const commands = ['curl() { command curl -fsS "$@"; }', 'outlay() { "$NODE" "$CLI" "$@"; }'];
    const paths = { NODE: process.execPath, CLI: join(projectRoot, "bin/outlay.mjs") };
    return launch("bash", ["-ec", [...commands, ...parts].join("\n")], { cwd, env: { ...env, ...paths } })
      .exited;
  },

  ts(parts, { cwd, env }) {
    symlinkSync(join(projectRoot, "node_modules"), join(cwd, "node_modules"));
    writeFileSync(join(cwd, "snippets.mts"), joinTypeScript(parts));
    return launch(process.execPath, ["--import", "tsx", "snippets.mts"], {
      cwd,
      env: { ...env, TSX_TSCONFIG_PATH: join(projectRoot, "tsconfig.json") },
    }).exited;
  },

  async python(parts, { env }) {
    return (await (python ??= installPythonClient())).launch(["-c", parts.join("\n")], env).exited;
  },
};

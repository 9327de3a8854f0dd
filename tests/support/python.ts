import { cpSync } from "node:fs";
import { join } from "node:path";
import { installPython } from "../../scripts/python.mjs";
import { type Environment, launch, projectRoot, temporaryFolder } from "./cli";

/** Installs the Python client with pip, offline, and gives a way to run Python with it. */
export async function installPythonClient() {
  const python = await installPython();
  const [source, target] = [temporaryFolder(), temporaryFolder()];
  // pip builds inside the source folder, so it gets a copy.
  cpSync(join(projectRoot, "sdk/python"), source, { recursive: true });
  const offline = ["--no-index", "--no-build-isolation", "--no-deps", "--disable-pip-version-check"];
  const installed = await launch(python, ["-m", "pip", "install", ...offline, "--target", target, source])
    .exited;
  if (installed.code !== 0) throw new Error(`pip could not install the client:\n${installed.output}`);

  return {
    folder: target,
    launch: (args: string[], env: Environment) =>
      launch(python, ["-B", "-u", ...args], { env: { PYTHONPATH: target, PYTHONUTF8: "1", ...env } }),
  };
}

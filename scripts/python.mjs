// Finds or installs a Python that has the tools which test, lint and type-check the Python client.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { canInstallDebianPackages, installDebianPackages } from "./debian.mjs";
import { root, run } from "./steps.mjs";

/** Each module, with the Debian package that provides it. */
const TOOLS = {
  black: "black",
  flake8: "flake8",
  httpx: "python3-httpx",
  mypy: "mypy",
  pip: "python3-pip",
  setuptools: "python3-setuptools",
  wheel: "python3-wheel",
};
// Debian's packages serve only its own interpreter, which need not be the first on PATH.
const DEBIAN_PYTHON = "/usr/bin/python3";
const VENV = join(root, ".build", "python");
const VENV_PYTHON = join(VENV, "bin", "python");

/** @param {string} python */
function hasTools(python) {
  const check = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))";
  return spawnSync(python, ["-c", check, ...Object.keys(TOOLS)]).status === 0;
}

/** @returns {Promise<string>} The interpreter's path. */
export async function installPython() {
  const ready = [DEBIAN_PYTHON, VENV_PYTHON].find(hasTools);
  if (ready) return ready;
  if (canInstallDebianPackages()) {
    await installDebianPackages(Object.values(TOOLS));
    return DEBIAN_PYTHON;
  }
  // Black's style changes each year, so this takes the year that Debian 12 has.
  const requirements = Object.keys(TOOLS).map((name) => (name === "black" ? "black~=23.1" : name));
  await run("python3", ["-m", "venv", VENV]);
  await run(VENV_PYTHON, ["-m", "pip", "install", "--quiet", ...requirements]);
  return VENV_PYTHON;
}

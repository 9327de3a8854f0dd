// Usage: node scripts/check-python.mjs lint|typecheck|format
import { installPython } from "./python.mjs";
import { listFiles, run } from "./steps.mjs";

const CONFIG = "sdk/python/pyproject.toml";
const typed = ["sdk/python/src/outlay", ...listFiles("examples").filter((file) => file.endsWith(".py"))];
const all = [...typed, "sdk/python/tests"];

/** @type {Record<string, string[][]>} */
const CHECKS = {
  lint: [
    ["flake8", "--max-line-length=110", "--extend-ignore=E203", ...all],
    ["black", "--check", "--quiet", "--diff", "--config", CONFIG, ...all],
  ],
  typecheck: [["mypy", "--config-file", CONFIG, "--cache-dir", ".build/mypy", ...typed]],
  format: [["black", "--quiet", "--config", CONFIG, ...all]],
};

const commands = CHECKS[process.argv[2] ?? ""];
if (!commands) throw new Error(`Name one of: ${Object.keys(CHECKS).join(", ")}.`);
const python = await installPython();
for (const command of commands) await run(python, ["-m", ...command]);

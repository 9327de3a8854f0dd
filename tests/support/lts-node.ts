import { existsSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "./cli";

/** The path of the current Node LTS, which `npm test` installs. */
export function ltsNode() {
  const path = join(projectRoot, "tests/conformance/node_modules/node/bin/node");
  if (!existsSync(path)) throw new Error('Install the tools first: "npm ci --prefix tests/conformance".');
  return path;
}

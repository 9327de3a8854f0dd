import { readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listFiles, root } from "./steps.mjs";

const LINKS = join(root, ".next", "node_modules");

/**
 * Turbopack imports a package that it does not bundle, such as pg, by an alias that is a symbolic link in
 * .next/node_modules. A tarball carries no links, so this puts the packages' own names back. Bundling them
 * instead would give the pages second copies of the classes that they share with dist/.
 */
export function unlinkExternals() {
  const aliases = listAliases().map((alias) => ({ alias, name: packageBehind(alias) }));
  for (const file of listFiles(".next/server").filter((path) => path.endsWith(".js"))) {
    const built = readFileSync(join(root, file), "utf8");
    const plain = aliases.reduce((code, { alias, name }) => code.replaceAll(alias, name), built);
    if (plain !== built) writeFileSync(join(root, file), plain);
  }
  rmSync(LINKS, { recursive: true });
}

function listAliases() {
  return readdirSync(LINKS).flatMap((name) =>
    name.startsWith("@") ? readdirSync(join(LINKS, name)).map((inner) => `${name}/${inner}`) : [name],
  );
}

/**
 * Only a direct dependency is sure to be found by its name wherever Outlay is installed.
 * @param {string} alias
 */
function packageBehind(alias) {
  const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const name = alias.replace(/-[0-9a-f]+$/, "");
  if (
    name in dependencies &&
    realpathSync(join(LINKS, alias)) === realpathSync(join(root, "node_modules", name))
  ) {
    return name;
  }
  throw new Error(`The pages import ${alias} unbundled, so "dependencies" must list that very package.`);
}

import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildIfStale, listFiles, root, runTool } from "./steps.mjs";

const DIST = join(root, "dist");
/** A server that is still running loads routes from the build that it started with. */
const KEEP_OLD_CHUNKS_MS = 24 * 60 * 60 * 1000;

/** Bundles the command line and every API route into dist/. */
export async function buildServer() {
  await generatePrismaClient();
  const sources = ["lib", "sdk/typescript/src", ...routeFiles()];
  const inputs = [...sources, "scripts/build-server.mjs", "package.json", "tsconfig.json"];
  await buildIfStale({ name: "server", inputs, output: "dist/main.js" }, bundle);
}

export function generatePrismaClient() {
  const inputs = ["prisma/schema", "prisma.config.ts", "node_modules/prisma/package.json"];
  return buildIfStale({ name: "prisma", inputs, output: "lib/platform/generated" }, () =>
    // Generating does not use the schema engine, but Prisma would download it first unless told of one.
    runTool("prisma", ["generate", "--no-hints"], { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }),
  );
}

/** A route that needs Next around it, as next-auth's does, is a route.tsx and stays with the pages. */
function routeFiles() {
  return listFiles("app").filter((file) => file.endsWith("/route.ts"));
}

/** @type {import("esbuild").Plugin} */
const routeFilesModule = {
  name: "route-files",
  setup(build) {
    build.onResolve({ filter: /^outlay:route-files$/ }, ({ path }) => ({ path, namespace: "outlay" }));
    build.onLoad({ filter: /./, namespace: "outlay" }, () => {
      const entries = routeFiles().map((file) => {
        const pattern = file.slice("app".length, -"/route.ts".length).replace(/\/\([^/]+\)/g, "");
        return `{ pattern: ${JSON.stringify(pattern)}, load: () => import(${JSON.stringify(`./${file}`)}) }`;
      });
      return { contents: `export const routeFiles = [${entries.join(",\n")}];`, resolveDir: root };
    });
  },
};

async function bundle() {
  const esbuild = await import("esbuild");
  const { outputFiles } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: ["lib/cli/main.ts"],
    outdir: DIST,
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20.19",
    sourcemap: true,
    sourcesContent: false,
    inject: ["lib/server/light-fetch-classes.ts"],
    plugins: [routeFilesModule],
    write: false,
  });
  // The server goes on in this process, and would keep the bundler running beside it.
  await esbuild.stop();

  // Each file appears whole, and the entry point last, for a server that starts meanwhile.
  mkdirSync(DIST, { recursive: true });
  const isEntry = (/** @type {{ path: string }} */ file) => Number(file.path === join(DIST, "main.js"));
  for (const { path, contents } of outputFiles.sort((a, b) => isEntry(a) - isEntry(b))) {
    writeFileSync(`${path}.draft`, contents);
    renameSync(`${path}.draft`, path);
  }
  // The package takes this build's files and none of the older ones.
  const ignoreRules = ["*", ...outputFiles.map(({ path }) => `!${basename(path)}`)];
  writeFileSync(join(DIST, ".npmignore"), `${ignoreRules.join("\n")}\n`);
  for (const path of readdirSync(DIST).map((name) => join(DIST, name))) {
    if (Date.now() - statSync(path).mtimeMs > KEEP_OLD_CHUNKS_MS) rmSync(path, { recursive: true });
  }
}

// Usage: node scripts/build.mjs [install] [client] [server] [web]
import { buildServer, generatePrismaClient } from "./build-server.mjs";
import { buildWeb } from "./build-web.mjs";
import { install } from "./install.mjs";

const STEPS = new Map([
  ["install", install],
  ["client", generatePrismaClient],
  ["server", buildServer],
  ["web", buildWeb],
]);

for (const name of process.argv.slice(2)) {
  const step = STEPS.get(name);
  if (!step) throw new Error(`There is no step "${name}". Choose from ${[...STEPS.keys()].join(", ")}.`);
  await step();
}

// npm builds a package that comes from a git URL with "prepare" alone. But it runs that after "npm ci" and for
// "npx outlay" in a clone too. Only when it is about to pack a folder does it name that folder by its plain path.
import { isAbsolute } from "node:path";
import { buildServer } from "./build-server.mjs";
import { buildWeb } from "./build-web.mjs";

if (isAbsolute(process.env.npm_package_resolved ?? "")) {
  await buildServer();
  await buildWeb();
}

// Takes a fresh clone to a running server. The server runs in this process, so signals reach it directly.
import { buildServer } from "./build-server.mjs";
import { buildWeb } from "./build-web.mjs";
import { install } from "./install.mjs";

await install();
await buildServer();
if (!process.argv.includes("--dev")) await buildWeb();

if (process.argv[2] !== "demo") process.argv.splice(2, 0, "start");
await import("../bin/outlay.mjs");

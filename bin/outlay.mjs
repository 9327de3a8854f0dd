#!/usr/bin/env node
import { existsSync } from "node:fs";

const bundle = new URL("../dist/main.js", import.meta.url);
if (!existsSync(bundle)) {
  console.error('Outlay is not built yet. Run "npm start" or "npm run build" in its folder.');
  process.exit(1);
}

const { main } = await import(bundle.href);
await main(process.argv.slice(2));

// Records the release that package.json names, for later ones to be checked against.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../../package.json";
import { currentSurface } from "./surface";

const folder = join(import.meta.dirname, manifest.version);
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, "surface.json"), `${JSON.stringify(currentSurface(), null, 2)}\n`);

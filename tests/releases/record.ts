// Records the release that package.json names, for later ones to be checked against.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import manifest from "../../package.json";
import { cleanUp, temporaryFolder } from "../support";
import buildAndStartPostgres from "../support/setup-browser";
import { migrationChecksums } from "./migrations";
import { recordInstallation } from "./record-installation";
import { pathOf } from "./records";
import { currentSurface } from "./surface";

const { version } = manifest;
const save = (name: Parameters<typeof pathOf>[1], value: unknown) =>
  writeFileSync(pathOf(version, name), `${JSON.stringify(value, null, 2)}\n`);

const removePostgres = await buildAndStartPostgres();
try {
  const backup = join(temporaryFolder(), "backup.gz");
  const { installation, answers } = await recordInstallation(backup);

  mkdirSync(dirname(pathOf(version, "backup.gz")), { recursive: true });
  writeFileSync(pathOf(version, "backup.gz"), readFileSync(backup));
  save("installation.json", installation);
  save("answers.json", answers);
  save("migrations.json", migrationChecksums());
  save("surface.json", currentSurface());
  console.log(`Recorded ${version}.`);
} finally {
  await cleanUp();
  await removePostgres();
}

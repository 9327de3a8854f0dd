// Each release has a folder of records here, which record.ts writes and nobody edits.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

type RecordName = "surface.json" | "migrations.json" | "backup.gz" | "installation.json" | "answers.json";

export function listReleases() {
  const releases = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));
  if (releases.length === 0) throw new Error("No release is recorded, so there is nothing to check against.");
  return releases;
}

export const pathOf = (release: string, name: RecordName) => join(import.meta.dirname, release, name);

export function readRecord(release: string, name: RecordName) {
  return JSON.parse(readFileSync(pathOf(release, name), "utf8"));
}

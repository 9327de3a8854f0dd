import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { now } from "@/lib/platform/clock";
import { SetupError } from "@/lib/platform/setup-error";
import { printJson } from "../print";
import { withProgress } from "../progress";
import { readSettings } from "../read-settings";
import { withExistingDatabase } from "../with-database";

type Options = { secret: boolean; force?: boolean; json?: boolean };

export const backupCommand = new Command("backup")
  .description("write the whole database to one file; the server can keep running")
  .argument("[path]", "a file, or a folder in which to name one after the time", ".")
  .option("--no-secret", "leave out the generated OUTLAY_SECRET, which is then yours to keep")
  .option("--force", "replace the file if it exists")
  .option("--json", "print the result as JSON")
  .action(async (path: string, { secret, force = false, json }: Options) => {
    const file = chooseFile(path, force);
    // A secret that the operator supplies is kept apart from the data on purpose.
    const includeSecret = secret && readSettings().secret === undefined;
    const bytes = await withExistingDatabase(async () => {
      const { writeBackup } = await import("@/lib/platform/backup/write-backup");
      return withProgress((onProgress) => writeBackup(file, { includeSecret, onProgress }));
    }, "backup");

    if (json) return printJson({ file, bytes, includesSecret: includeSecret });
    console.log(`Backed up to ${file} (${Math.ceil(bytes / 1000).toLocaleString("en-US")} kB).`);
    console.log(
      includeSecret
        ? "It includes OUTLAY_SECRET, which opens the stored keys and secrets. Keep the file private."
        : "It does not include OUTLAY_SECRET. Keep that too: the stored keys and secrets cannot be read without it.",
    );
  });

function chooseFile(path: string, force: boolean): string {
  const entryAt = (at: string) => statSync(at, { throwIfNoEntry: false });
  const stamp = now()
    .toISOString()
    .replace(/[-:]|\.\d+/g, "");
  const isFolder = path.endsWith("/") || entryAt(path)?.isDirectory();
  const file = resolve(isFolder ? join(path, `outlay-${stamp}.backup.gz`) : path);

  const existing = entryAt(file);
  if (existing && !existing.isFile()) throw new SetupError(`${file} is not an ordinary file.`);
  if (existing && !force) throw new SetupError(`${file} already exists. Give --force to replace it.`);
  return file;
}

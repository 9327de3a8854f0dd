import { Command } from "commander";
import { type Heading, secretCheckOf } from "@/lib/platform/backup/backup-file";
import { replaceSecret } from "@/lib/platform/data-folder";
import { settings } from "@/lib/platform/settings";
import { SetupError } from "@/lib/platform/setup-error";
import { countOf, printJson } from "../print";
import { withProgress } from "../progress";
import { readSettings } from "../read-settings";
import { withDatabase } from "../with-database";

type Options = { replace?: boolean; withoutSecret?: boolean; json?: boolean };

const LOST_SECRET_ADVICE =
  'The stored secrets cannot be read. Run "outlay signing-key rotate", rotate each webhook\'s secret, and enter ' +
  "provider keys and other secrets again.";

export const restoreCommand = new Command("restore")
  .description("load a backup from this or an earlier release; the server must be stopped")
  .argument("<file>", "what outlay backup wrote; - is standard input")
  .option("--replace", "discard the installation that is already here")
  .option(
    "--without-secret",
    "go on although the backup's OUTLAY_SECRET is lost, and its stored secrets with it",
  )
  .option("--json", "print the result as JSON")
  .action(async (file: string, options: Options) => {
    const result = await restore(file, options);
    if (options.json) return printJson(result);
    console.log(`Restored ${countOf(result.rows, "row")} from the backup of ${result.createdAt}.`);
    for (const name of result.appliedMigrations) console.log(`Applied ${name}`);
    console.log(result.secretsReadable ? 'Check it with "outlay verify".' : LOST_SECRET_ADVICE);
  });

async function restore(file: string, { replace = false, withoutSecret = false }: Options) {
  const usesOwnSecret = readSettings().secret !== undefined;
  const { openBackup, restoreBackup } = await import("@/lib/platform/backup/restore-backup");
  const { migrate } = await import("@/lib/platform/postgres/migrate");
  const backup = await openBackup(file);
  const { heading } = backup;

  return withDatabase(async () => {
    const { dataDir, databaseUrl, directDatabaseUrl, secret: current } = settings();
    const secret = usesOwnSecret ? current : (heading.secret ?? current);
    const secretsReadable = secretCheckOf(secret) === heading.secretCheck;
    if (!secretsReadable && !withoutSecret) throw wrongSecret(heading);

    const url = directDatabaseUrl ?? databaseUrl;
    const rows = await withProgress((onProgress) => restoreBackup(url, backup, { replace, onProgress }));
    if (secret !== current) replaceSecret(dataDir, "secret", secret);
    return { createdAt: heading.createdAt, rows, secretsReadable, appliedMigrations: await migrate(url) };
  }, "restore");
}

function wrongSecret({ secret }: Heading): SetupError {
  return new SetupError(
    secret === null
      ? "This backup does not include its OUTLAY_SECRET. Set that to the one that it was made with, or give " +
          "--without-secret if it is lost. Nothing was changed."
      : 'OUTLAY_SECRET is not the one that this backup was made with. Set it to the "secret" in the backup\'s ' +
          "first line (gzip -dc FILE | head -n 1). Nothing was changed.",
  );
}

import { Command } from "commander";
import { SetupError } from "@/lib/platform/setup-error";
import { EXIT_FAILED, EXIT_USAGE } from "../exit-codes";
import { printJson } from "../print";
import { printReport } from "../print-report";
import { withProgress } from "../progress";
import { withExistingDatabase } from "../with-database";

type Options = { key?: string; checkpoint?: string; json?: boolean };

const HELP = `
Examples:
  outlay verify
  outlay verify --checkpoint last-month.jws
  outlay verify evidence.jsonl --key jwks.json

Exits with 0 if all is in order, 1 if it found a problem, and 2 if it could not check.`;

export const verifyCommand = new Command("verify")
  .summary("check the database, or an evidence bundle or a receipt")
  .description(
    "With no file, check the database: the hash chain, the ledger's zero sum, and every balance and counter. " +
      "With a file, check that evidence bundle or receipt offline.",
  )
  .argument("[file]", "a bundle or a receipt; - is standard input")
  .option("--key <file>", "the public keys to trust, as JWKS, JWK or PEM; required with a file")
  .option("--checkpoint <file>", "a checkpoint saved earlier, which the database's chain must still hold")
  .option("--json", "print the report as JSON")
  .addHelpText("after", HELP)
  .action(async (file: string | undefined, options: Options) => {
    process.exitCode = EXIT_USAGE;
    const report = await (file === undefined ? checkDatabase(options) : checkFile(file, options));
    (options.json ? printJson : printReport)(report);
    process.exitCode = report.ok ? 0 : EXIT_FAILED;
  });

async function checkFile(file: string, { key, checkpoint }: Options) {
  if (checkpoint !== undefined)
    throw new SetupError("--checkpoint is for checking the database, not a file.");
  if (key === undefined) {
    throw new SetupError(
      "A file cannot vouch for itself, so give --key with the installation's public keys. " +
        'They are at /.well-known/jwks.json, on the Evidence page, and from "outlay signing-key show".',
    );
  }
  const { readPublicKeys, verifyFile } = await import("@/lib/features/verify/verify-file");
  const keys = await readPublicKeys(key);
  return withProgress((report) => verifyFile(file, keys, report));
}

async function checkDatabase({ key, checkpoint }: Options) {
  const { readCheckpoint, readPublicKeys } = await import("@/lib/features/verify/verify-file");
  const trust = {
    keys: key === undefined ? undefined : await readPublicKeys(key),
    checkpoint: checkpoint === undefined ? undefined : await readCheckpoint(checkpoint),
  };
  return withExistingDatabase(async () => {
    const { verifyDatabase } = await import("@/lib/features/verify/verify-database");
    return withProgress((report) => verifyDatabase(trust, report));
  });
}

import { Command, CommanderError } from "commander";
import { OutlayError } from "@/lib/contracts/errors";
import { SetupError } from "@/lib/platform/setup-error";
import manifest from "@/package.json";
import { agentsCommand } from "./commands/agents";
import { backupCommand } from "./commands/backup";
import { callCommand } from "./commands/call";
import { demoCommand } from "./commands/demo";
import { migrateCommand } from "./commands/migrate";
import { restoreCommand } from "./commands/restore";
import { signingKeyCommand } from "./commands/signing-key";
import { startCommand } from "./commands/start";
import { userCommand } from "./commands/user";
import { verifyCommand } from "./commands/verify";
import { EXIT_FAILED, EXIT_USAGE } from "./exit-codes";

export const COMMANDS = [
  startCommand,
  demoCommand,
  migrateCommand,
  agentsCommand,
  userCommand,
  callCommand,
  verifyCommand,
  signingKeyCommand,
  backupCommand,
  restoreCommand,
];

export async function main(args: string[]): Promise<never> {
  const program = new Command("outlay").description(manifest.description).version(manifest.version);
  for (const command of COMMANDS) program.addCommand(command);
  throwOnMisuse(program);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    const exitCode = reportFailure(error);
    process.exitCode ||= exitCode;
  }
  // Next leaves timers behind, so the process is ended here, once its output has been written.
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write("", done));
  process.exit();
}

/** Left alone, Commander ends the process itself, with the code that means a command failed. */
function throwOnMisuse(command: Command): void {
  command.exitOverride().showHelpAfterError("Add --help to see how it is used.");
  command.commands.forEach(throwOnMisuse);
}

/** Gives the exit code. An operator's mistake is printed without a stack. */
function reportFailure(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  console.error(error instanceof SetupError || error instanceof OutlayError ? error.message : error);
  return error instanceof OutlayError && error.code === "invalid_request" ? EXIT_USAGE : EXIT_FAILED;
}

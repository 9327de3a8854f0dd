import { Command } from "commander";
import { SetupError } from "@/lib/platform/setup-error";
import manifest from "@/package.json";
import { callCommand } from "./commands/call";
import { demoCommand } from "./commands/demo";
import { migrateCommand } from "./commands/migrate";
import { startCommand } from "./commands/start";
import { userCommand } from "./commands/user";
import { verifyCommand } from "./commands/verify";

const COMMANDS = [startCommand, demoCommand, migrateCommand, userCommand, verifyCommand, callCommand];

export async function main(args: string[]): Promise<never> {
  const program = new Command("outlay").description(manifest.description).version(manifest.version);
  for (const command of COMMANDS) program.addCommand(command);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    process.exitCode = 1;
  }
  // Next leaves timers behind, so the process is ended here, once its output has been written.
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write("", done));
  process.exit();
}

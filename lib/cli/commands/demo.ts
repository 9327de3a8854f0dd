import { readdirSync } from "node:fs";
import { Command } from "commander";
import { keepSecret, prepareDataFolder } from "@/lib/platform/data-folder";
import { SETTING_NAMES } from "@/lib/platform/settings";
import { SetupError } from "@/lib/platform/setup-error";
import { readSettings } from "../read-settings";
import { serve } from "../serve";

const DEFAULT_FOLDER = ".outlay-demo";
const PASSWORD_FILE = "demo-password";
const PASSWORD_LENGTH = 20;

/** The demo takes no other setting, so it can reach no real database, mail server or sign-in provider. */
const SHARED_SETTINGS = ["PORT", "OUTLAY_HOST", "OUTLAY_URL", "OUTLAY_TRUST_PROXY", "OUTLAY_LOG_LEVEL"];

export const demoCommand = new Command("demo")
  .description("run with a month of sample history and live traffic, in a data folder of its own")
  .option("--port <number>", "listen on this port instead of PORT")
  .option("--data-dir <folder>", "keep the demo's data here", DEFAULT_FOLDER)
  .option("--dev", "compile on demand with hot reload (needs a clone of the repository)")
  .action(async ({ port, dataDir, dev = false }: { port?: string; dataDir: string; dev?: boolean }) => {
    if (port !== undefined) process.env.PORT = port;
    // A blank counts as unset, and `.env` does not fill it in.
    for (const name of SETTING_NAMES) if (!SHARED_SETTINGS.includes(name)) process.env[name] = "";
    process.env.OUTLAY_DATA_DIR = dataDir.trim() || DEFAULT_FOLDER;

    const folder = readSettings().dataDir;
    const password = claimFolder(folder);
    const adminKey = (process.env.OUTLAY_ADMIN_KEY = keepSecret(folder, "demo-admin-key"));
    const [{ demoBackground }, { PEOPLE }] = await Promise.all([
      import("@/lib/features/demo/run-demo"),
      import("@/lib/features/demo/cast"),
    ]);

    console.log("Playing the past month through the real decision path. The first run takes a little while.");
    await serve({
      dev,
      extra: demoBackground(password),
      onReady: () =>
        console.log(`
  Email      ${PEOPLE.admin.email}
  Password   ${password}
  Admin key  ${adminKey}

${PEOPLE.reviewer.email} and ${PEOPLE.viewer.email} sign in with the same password.
To start afresh, stop the demo and delete ${folder}`),
    });
  });

/** Gives the demo's password. Its file also marks the folder, so sample data never joins a real ledger. */
function claimFolder(folder: string): string {
  prepareDataFolder(folder);
  const files = readdirSync(folder);
  if (files.length > 0 && !files.includes(PASSWORD_FILE)) {
    throw new SetupError(
      `${folder} holds other data. Give --data-dir an empty folder, or one that the demo made.`,
    );
  }
  return keepSecret(folder, PASSWORD_FILE).slice(0, PASSWORD_LENGTH);
}

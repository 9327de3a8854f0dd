import { log } from "@/lib/platform/log";
import { type GivenSettings, loadEnvFile, parseSettings } from "@/lib/platform/settings";

/** The first step of every command that runs on the server's machine. */
export function readSettings(): GivenSettings {
  loadEnvFile();
  const given = parseSettings(process.env);
  log.level = given.logLevel;
  return given;
}

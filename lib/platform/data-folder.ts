import { randomBytes } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { SetupError } from "./setup-error";

const SECRET_BYTES = 32;

export function prepareDataFolder(dataDir: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    accessSync(dataDir, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new SetupError(`OUTLAY_DATA_DIR must be a folder that this user can write to: ${reason}`);
  }
}

/** Reads a secret file, generating it the first time. Processes that race all get the first one written. */
export function keepSecret(dataDir: string, name: string): string {
  const path = join(dataDir, name);
  if (!existsSync(path)) {
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, `${randomBytes(SECRET_BYTES).toString("hex")}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, path);
    } catch (error) {
      if (!existsSync(path)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  const secret = readFileSync(path, "utf8").trim();
  if (secret.length < SECRET_BYTES) {
    throw new SetupError(`${path} is damaged. Restore it from a copy of the folder.`);
  }
  return secret;
}

/** The one before stays beside it, since an older backup may need it. */
export function replaceSecret(dataDir: string, name: string, secret: string): void {
  const path = join(dataDir, name);
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${secret}\n`, { mode: 0o600, flush: true });
  if (existsSync(path)) linkSync(path, `${path}.replaced-${Date.now()}`);
  renameSync(draft, path);
}

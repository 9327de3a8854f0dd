import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { knownMigrations } from "../../lib/platform/postgres/migrate";

const FOLDER = join(import.meta.dirname, "../../prisma/migrations");

/** In the order in which they are applied. */
export function migrationChecksums() {
  return knownMigrations().map((name) => ({
    name,
    sha256: createHash("sha256")
      .update(readFileSync(join(FOLDER, name, "migration.sql")))
      .digest("hex"),
  }));
}

// A backup is gzipped text: a heading, each table as a JSON line and its COPY rows, and a closing line.
// It holds no schema. Restoring rebuilds that from the migrations that the heading names.
import { hkdfSync } from "node:crypto";
import { z } from "zod";

export const BACKUP_FORMAT = 1;
export const END_OF_ROWS = "\\.";

export const headingSchema = z.object({
  outlayBackup: z.int(),
  release: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.string()),
  secret: z.string().nullable(),
  /** Tells whether a secret is the right one, without giving it away. */
  secretCheck: z.string(),
});
export type Heading = z.infer<typeof headingSchema>;

export const sectionSchema = z.union([
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ end: z.literal(true), sequences: z.record(z.string(), z.string()) }),
]);
export type Section = z.infer<typeof sectionSchema>;

export function secretCheckOf(secret: string): string {
  return Buffer.from(hkdfSync("sha256", secret, "outlay", "backup check", 16)).toString("hex");
}

import { expect, test } from "vitest";
import { migrationChecksums } from "../releases/migrations";
import { listReleases, readRecord } from "../releases/records";

test.each(listReleases())(
  "the migrations of %s are unedited, and every newer one comes after them",
  (release) => {
    const released = readRecord(release, "migrations.json");
    expect(migrationChecksums().slice(0, released.length)).toEqual(released);
  },
);

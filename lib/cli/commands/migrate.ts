import { Command } from "commander";
import { withDatabase } from "../with-database";

export const migrateCommand = new Command("migrate")
  .description("bring the database up to this release's schema; start does this too")
  .action(async () => {
    const applied = await withDatabase((database) => Promise.resolve(database.appliedMigrations));
    for (const name of applied) console.log(`Applied ${name}`);
    console.log("The database is up to date.");
  });

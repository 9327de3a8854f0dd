import { Command } from "commander";
import { withProgress } from "../progress";
import { withDatabase } from "../with-database";

export const verifyCommand = new Command("verify")
  .description("check the ledger, and every balance and counter against it")
  .option("--json", "print the report as JSON")
  .action(async ({ json }: { json?: boolean }) => {
    const report = await withDatabase(async () => {
      const { verifyDatabase } = await import("@/lib/features/verify/verify-database");
      return withProgress(verifyDatabase);
    });
    if (!report.ok) process.exitCode = 1;
    if (json) return console.log(JSON.stringify(report, null, 2));
    for (const { title, problems } of report.checks) {
      console.log(`${problems.length === 0 ? "ok    " : "FAILED"} ${title}`);
      for (const { place, message } of problems) console.log(`       ${place}: ${message}`);
    }
  });

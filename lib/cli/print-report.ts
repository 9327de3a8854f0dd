import type { DatabaseReport } from "@/lib/features/verify/verify-database";
import type { FileReport } from "@/lib/features/verify/verify-file";
import { countOf, printJson, printLine } from "./print";

type Report = DatabaseReport | FileReport;

const BUNDLE_FAILED =
  "Verification failed. Records are signed byte for byte, so if a tool reformatted this file, check the original.";

export function printReport(report: Report): void {
  for (const { title, problems, truncated } of report.checks) {
    printLine(`${problems.length === 0 ? "ok    " : "FAILED"} ${title}`);
    for (const { place, message } of problems) printLine(`       ${place}: ${message}`);
    if (truncated) printLine("       and more");
  }
  if (!report.ok) return printLine(report.subject === "bundle" ? BUNDLE_FAILED : "Verification failed.");
  if (report.subject === "receipt") return printJson(report.facts);
  for (const line of summaryOf(report)) printLine(line);
}

function* summaryOf(report: Exclude<Report, { subject: "receipt" }>): Iterable<string> {
  if (!report.facts) return;
  const blocks = countOf(report.facts.blocks, "block");
  if (report.subject === "database") {
    const { accounts, decisions, entries } = report.facts;
    const counts = [
      countOf(accounts, "account"),
      countOf(decisions, "decision"),
      countOf(entries, "entry", "entries"),
    ];
    yield `Verified ${counts.join(", ")} and ${blocks}.`;
  } else {
    const { iss, since, until, exportedAt, records, withheld } = report.facts;
    yield `Verified ${countOf(records, "record")} in ${blocks}, from ${since ?? "the start"} until ${until ?? exportedAt}.`;
    yield `Exported from ${iss} at ${exportedAt}.`;
    if (withheld > 0)
      yield `Left out, as outside the range or since superseded: ${countOf(withheld, "record")}.`;
  }
  if (report.facts.unsealed > 0) yield `Not sealed yet: ${countOf(report.facts.unsealed, "record")}.`;
}

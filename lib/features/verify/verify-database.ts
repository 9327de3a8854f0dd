import { inSnapshot, type Snapshot } from "@/lib/platform/snapshot";
import { type Check, MAX_PROBLEMS_PER_CHECK, type Problem } from "./check";
import { counterChecks } from "./counter-checks";
import { ledgerChecks } from "./ledger-checks";

export interface CheckResult {
  name: string;
  title: string;
  problems: Problem[];
  /** There are more problems than those listed. */
  truncated: boolean;
}

export interface DatabaseReport {
  ok: boolean;
  counts: { accounts: number; decisions: number; entries: number };
  checks: CheckResult[];
}

const COUNT = {
  text: `
    SELECT (SELECT count(*) FROM accounts)::float8 AS accounts, (SELECT count(*) FROM decisions)::float8 AS decisions,
      (SELECT count(*) FROM ledger_entries)::float8 AS entries`,
};

/** Every check sees the same instant, so payments can go on meanwhile. It writes nothing. */
export function verifyDatabase(onProgress: (step: string) => void): Promise<DatabaseReport> {
  const checks = [...ledgerChecks, ...counterChecks];
  return inSnapshot(async (snapshot) => {
    const [counts] = await snapshot.sql<DatabaseReport["counts"]>(COUNT);
    if (!counts) throw new Error("The records could not be counted.");

    const results: CheckResult[] = [];
    for (const [index, check] of checks.entries()) {
      const step = `Check ${index + 1} of ${checks.length}: ${check.name}`;
      onProgress(step);
      results.push(await runCheck(check, snapshot, (done) => onProgress(`${step}, ${done}`)));
    }
    return { ok: results.every(({ problems }) => problems.length === 0), counts, checks: results };
  });
}

async function runCheck(check: Check, snapshot: Snapshot, onProgress: (done: string) => void) {
  const result: CheckResult = { name: check.name, title: check.title, problems: [], truncated: false };
  for await (const problem of check.run(snapshot, onProgress)) {
    result.truncated = result.problems.length === MAX_PROBLEMS_PER_CHECK;
    if (result.truncated) break;
    result.problems.push(problem);
  }
  return result;
}

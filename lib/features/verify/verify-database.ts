import { inSnapshot } from "@/lib/platform/snapshot";
import { getEvidence } from "../evidence/read-evidence";
import { chainChecks, type Trust } from "./chain-checks";
import { counterChecks } from "./counter-checks";
import { ledgerChecks } from "./ledger-checks";
import { type CheckResult, collect, toReport } from "./report";

const COUNT = {
  text: `
    SELECT (SELECT count(*) FROM accounts)::float8 AS accounts, (SELECT count(*) FROM decisions)::float8 AS decisions,
      (SELECT count(*) FROM ledger_entries)::float8 AS entries`,
};

/** Every check sees the same instant, so payments can go on meanwhile. It writes nothing. */
export function verifyDatabase(trust: Trust, onProgress: (step: string) => void) {
  const checks = [...ledgerChecks, ...counterChecks, ...chainChecks(trust)];
  return inSnapshot(async (snapshot) => {
    const [counts] = await snapshot.sql<Record<"accounts" | "decisions" | "entries", number>>(COUNT);
    if (!counts) throw new Error("The records could not be counted.");
    const { checkpoint, unsealed } = await getEvidence(snapshot.sql);

    const results: CheckResult[] = [];
    for (const [index, check] of checks.entries()) {
      const step = `Check ${index + 1} of ${checks.length}: ${check.name}`;
      onProgress(step);
      const problems = check.run(snapshot, (done) => onProgress(`${step}, ${done}`));
      results.push(await collect(check, problems));
    }
    return toReport("database", { ...counts, blocks: checkpoint?.block ?? 0, unsealed }, results);
  });
}

export type DatabaseReport = Awaited<ReturnType<typeof verifyDatabase>>;

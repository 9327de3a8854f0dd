import { cpus, totalmem } from "node:os";
import { Command, Option } from "commander";
import { measureAgainstPeer } from "./against-peer";
import { openLab, query } from "./lab";
import type { Finding, Plan } from "./measure";
import { measureRoundTrips } from "./round-trips";
import { measureWithHistory } from "./with-history";

const PARTS = { peer: measureAgainstPeer, trips: measureRoundTrips, history: measureWithHistory };
type Part = keyof typeof PARTS;

const { only, ...plan } = new Command("npm run bench --")
  .description(
    "Measures Outlay against a peer and against itself, on one PostgreSQL, and prints a Markdown table.",
  )
  .addOption(
    new Option("--only <parts...>", "run only these").choices(Object.keys(PARTS)).default(Object.keys(PARTS)),
  )
  .option("--rounds <count>", "runs of each contender", Number, 3)
  .option("--seconds <count>", "length of a run under load", Number, 10)
  .option("--stored <count>", "decisions in the larger history, in steps of 10,000", Number, 1_000_000)
  .parse()
  .opts<Plan & { only: Part[] }>();

const lab = await openLab();
process.once("SIGINT", () => void lab.close().finally(() => process.exit(130)));
try {
  const [postgres] = await query(
    lab.postgresUrl,
    `SELECT current_setting('server_version') AS version, current_setting('fsync') AS fsync,
      current_setting('synchronous_commit') AS synchronous`,
  );
  const findings: Finding[] = [];
  for (const part of only) {
    console.error(`Measuring: ${part}`);
    findings.push(...(await PARTS[part](lab, plan)));
  }

  console.log(
    `\n${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.versions.node}, ` +
      `PostgreSQL ${postgres?.version} (fsync ${postgres?.fsync}, synchronous commit ${postgres?.synchronous}). ` +
      `Medians of ${plan.rounds} rounds, ${plan.seconds} s each under load.\n`,
  );
  console.log("| Measure | Outlay | Against | Ratio |\n| --- | ---: | --- | ---: |");
  for (const { measure, result, against, ratio } of findings) {
    console.log(`| ${measure} | ${result} | ${against} | ${ratio ? `${ratio.toFixed(2)}×` : ""} |`);
  }
} finally {
  await lab.close();
}

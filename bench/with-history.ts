import { request } from "undici";
import { install, type Installation } from "./installation";
import { type Lab, query, SECRET } from "./lab";
import {
  alternate,
  type Finding,
  latencyMs,
  megabytes,
  ms,
  peakDuring,
  perSecond,
  type Plan,
  throughput,
} from "./measure";
import { handleOf, HISTORY_AGENTS } from "./workload";

const WARM_UP_SECONDS = 3;
const PAGE_LOADS = 7;
const NEWLINE = 0x0a;

const busy = handleOf(0);
const daysAgo = (days: number) => new Date(Date.now() - days * 24 * 60 * 60 * 1000).toISOString();

/** All the reads behind one page, made at once as the browser makes them. */
const PAGES = {
  Overview: [
    "/agents?limit=200",
    "/spend/summary",
    "/spend?range=30d",
    "/spend/counterparties?range=30d",
    "/spend/near-limits",
    "/queue",
    "/alerts",
    "/decisions?limit=10",
  ],
  "Agent page": [
    `/agents/${busy}`,
    `/spend?range=30d&agent=${busy}`,
    `/spend/counterparties?range=30d&agent=${busy}`,
    `/spend/runs?range=30d&agent=${busy}`,
    `/agents/${busy}/ledger`,
  ],
  "Ledger, five filters": [
    `/decisions?agent=${handleOf(7)}&status=rejected`,
    `/decisions?agent=${handleOf(3)}&to=stripe`,
    "/decisions?runId=run-5",
    `/decisions?since=${daysAgo(20)}&until=${daysAgo(19)}`,
    "/decisions?search=weekly",
  ],
  "Ledger, a search that matches nothing": ["/decisions?search=nowhere"],
};

async function installWithHistory(lab: Lab, decisions: number): Promise<Installation> {
  const outlay = await install(lab, HISTORY_AGENTS);
  console.error(`Making ${decisions.toLocaleString("en-US")} decisions`);
  await lab.seedHistory(outlay.databaseUrl, decisions);
  await outlay.catchUp();
  // A month of real history would have been vacuumed along the way.
  await query(outlay.databaseUrl, "VACUUM ANALYZE");
  return outlay;
}

export async function measureWithHistory(lab: Lab, plan: Plan): Promise<Finding[]> {
  const small = await installWithHistory(lab, plan.stored / 10);
  const large = await installWithHistory(lab, plan.stored);
  await query(lab.postgresUrl, "CHECKPOINT");

  const findings = [await measureSize(small, large, plan), ...(await measurePages(small, large, plan))];
  await small.stop();
  findings.push(await measureExport(large, plan), await measurePaying(lab, large, plan));
  await large.stop();
  return findings;
}

const count = (decisions: number) => decisions.toLocaleString("en-US");

async function measureSize(small: Installation, large: Installation, { stored }: Plan): Promise<Finding> {
  const bytesOf = async ({ databaseUrl }: Installation) =>
    Number((await query(databaseUrl, "SELECT pg_database_size(current_database()) AS bytes"))[0]?.bytes);
  const each = ((await bytesOf(large)) - (await bytesOf(small))) / (stored * 0.9);
  return {
    measure: "Disk for one decision, with its entry, key, seal and indexes",
    result: `${count(Math.round(each))} bytes`,
    against: "",
  };
}

async function measurePages(
  small: Installation,
  large: Installation,
  { rounds, stored }: Plan,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [page, paths] of Object.entries(PAGES)) {
    const load = (outlay: Installation) => () =>
      latencyMs(PAGE_LOADS, () => Promise.all(paths.map((path) => outlay.admin(path))));
    const times = await alternate(rounds, { small: load(small), large: load(large) });
    findings.push({
      measure: `${page}, ${count(stored)} stored`,
      result: ms(times.large),
      against: `${count(stored / 10)} stored: ${ms(times.small)}`,
      ratio: times.large / times.small,
    });
  }
  return findings;
}

async function measureExport(outlay: Installation, { stored }: Plan): Promise<Finding> {
  let lines = 0;
  let peakAtHalf = 0;
  async function download(): Promise<void> {
    const { body } = await request(`${outlay.url}/api/v1/decisions/export`, {
      headers: { authorization: `Bearer ${SECRET}` },
    });
    for await (const chunk of body as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(NEWLINE); at !== -1; at = chunk.indexOf(NEWLINE, at + 1)) lines++;
    }
  }
  const sample = () => {
    const resident = outlay.residentMegabytes();
    if (lines <= stored / 2) peakAtHalf = Math.max(peakAtHalf, resident);
    return resident;
  };
  const peak = await peakDuring(sample, download());
  if (lines !== stored + 1) throw new Error(`The export had ${lines} lines.`);
  return {
    measure: `Peak memory while exporting ${count(stored)} rows`,
    result: megabytes(peak),
    against: `first half: ${megabytes(peakAtHalf)}`,
    ratio: peak / peakAtHalf,
  };
}

async function measurePaying(
  lab: Lab,
  large: Installation,
  { rounds, seconds, stored }: Plan,
): Promise<Finding> {
  const pay = (outlay: Installation, duration: number) =>
    throughput(outlay.payUrl, outlay.keys.slice(0, 1), duration).finally(outlay.catchUp);

  await pay(large, WARM_UP_SECONDS);
  const rates = await alternate(rounds, {
    large: () => pay(large, seconds),
    // A new database each round, since paying fills it.
    async empty() {
      const outlay = await install(lab, 1);
      await pay(outlay, WARM_UP_SECONDS);
      return pay(outlay, seconds).finally(outlay.stop);
    },
  });
  return {
    measure: `Paying, ${count(stored)} stored`,
    result: perSecond(rates.large),
    against: `new database: ${perSecond(rates.empty)}`,
    ratio: rates.large / rates.empty,
  };
}

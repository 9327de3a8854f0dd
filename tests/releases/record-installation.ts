import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "../../lib/domain/durations";
import { runCli, startOutlay, type Outlay } from "../support";
import { waitUntilSealed } from "../support/evidence";
import { addConnections } from "./add-connections";
import { addPeople, browserWith } from "./add-people";
import { addForgottenPayments, addSpending } from "./add-spending";
import { readBack } from "./read-back";
import { commandLineAt, startStandIns } from "./stand-ins";

const POLL_MS = 100;

const WORK_DUE = `
  SELECT FROM events WHERE dispatched_at IS NULL
  UNION ALL SELECT FROM webhook_deliveries WHERE next_attempt_at <= $1
  UNION ALL SELECT FROM x402_authorizations WHERE next_check_at <= $1`;

/**
 * Has the real server fill a database, and backs it up to `file`. The clock stands still throughout, so a server
 * that is started on the backup at the same instant finds the same windows open and nothing expired.
 */
export async function recordInstallation(file: string) {
  const time = new Date().toISOString();
  const { env } = await startStandIns();
  const outlay = await startOutlay({ env, frozenAt: new Date(Date.parse(time) - 2 * DAY_MS).toISOString() });
  await addForgottenPayments(outlay);
  await outlay.freezeClock(time);
  await outlay.restart();

  const people = await addPeople(outlay);
  const connections = await addConnections(outlay);
  const spending = await addSpending(outlay, browserWith(outlay, people.reviewer.cookie));
  await runCommand(outlay, time, "signing-key", "rotate");
  // A start runs every sweep.
  await outlay.restart();
  while ((await outlay.sql(WORK_DUE, [time])).length > 0) await sleep(POLL_MS);
  const checkpoint = await waitUntilSealed(outlay);
  await outlay.stop();

  // With no server running, this leaves work in the outbox and the backlogs, as a live backup would.
  await runCommand(outlay, time, "agents", "revoke", spending.leaver.handle);
  await requireRowsInEveryTable(outlay);
  await runCommand(outlay, time, "backup", file, "--force");

  await outlay.restart();
  const publicKeys = (await outlay.http().get("/.well-known/jwks.json")).body;
  return {
    installation: {
      time,
      secret: outlay.env.OUTLAY_SECRET,
      publicKeys,
      checkpoint,
      ...people,
      ...connections,
      ...spending,
    },
    answers: await readBack(outlay),
  };
}

async function runCommand({ env }: Outlay, time: string, ...args: string[]) {
  const { code, output } = await runCli(args, commandLineAt(time, env));
  if (code !== 0) throw new Error(`outlay ${args.join(" ")} failed:\n${output}`);
}

async function requireRowsInEveryTable({ sql }: Outlay) {
  const empty = [];
  for (const { tablename } of await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")) {
    if ((await sql(`SELECT FROM ${tablename} LIMIT 1`)).length === 0) empty.push(tablename);
  }
  if (empty.length > 0) throw new Error(`The recording must put rows in ${empty.join(", ")} too.`);
}

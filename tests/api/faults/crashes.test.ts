import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { startEmbeddedPostgres } from "@/lib/platform/postgres/embedded";
import { runningPostmaster } from "@/lib/platform/postgres/postmaster";
import { cleanUp, onCleanup, startOutlay, temporaryFolder } from "../../support";
import { startBalancer } from "../../support/balancer";
import { killPostgres } from "../../support/kill-postgres";
import { startLoad } from "../../support/load";

afterEach(cleanUp);

test("kill -9 of the server under load loses nothing", async () => {
  const outlay = await startOutlay();
  const load = await startLoad(outlay);

  await outlay.kill();
  await outlay.restart();

  await load.expectNothingLost();
  expect(load.failedAttempts()).toBeGreaterThan(0);
});

test("kill -9 of PostgreSQL under load loses nothing, and the server carries on", async () => {
  const dataDir = temporaryFolder();
  const postgres = await startEmbeddedPostgres(dataDir);
  onCleanup(postgres.stop);
  const postmasterPid = () => Number(runningPostmaster(join(dataDir, "postgres"))?.pid);
  const outlay = await startOutlay({ databaseUrl: postgres.url });
  const load = await startLoad(outlay);

  const killed = postmasterPid();
  await killPostgres(killed, postgres.url);

  await load.expectNothingLost();
  expect(load.failedAttempts()).toBeGreaterThan(0);
  expect(postmasterPid()).not.toBe(killed);
});

test("a rolling restart of two processes fails no call of an SDK with its default retries", async () => {
  const first = await startOutlay();
  const processes = [first, await first.replica()];
  const balancer = await startBalancer(processes);
  const load = await startLoad(first, { baseUrl: balancer.url, retries: "default" });

  for (const outlay of processes) {
    expect((await outlay.stop()).code).toBe(0);
    await load.progress();
    await outlay.restart();
  }

  await load.expectNothingLost();
});

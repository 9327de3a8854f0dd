import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { cleanUp, createClient, launchCli, runCli, submitSignIn, temporaryFolder } from "../support";

const MONTH_OF_HISTORY_MS = 600_000;

test.afterEach(() => cleanUp());

async function startDemo(cwd: string) {
  // A real installation's settings must not reach the demo.
  const demo = launchCli(["demo", "--port", "0"], { cwd, env: { OUTLAY_DATA_DIR: join(cwd, "real") } });
  const url = await demo.ready();
  const [, email, password, key] = await demo.waitForOutput(
    /Email +(\S+)\n +Password +(\S+)\n +Admin key +(\S+)\n/,
  );
  const read = async (path: string) => (await createClient(`${url}/api/v1`, key).get(path)).body;
  return { ...demo, url, email, password, key, read };
}

test("the demo has a month of history, requests waiting and live traffic, and it runs a second time", async ({
  page,
}) => {
  test.setTimeout(MONTH_OF_HISTORY_MS);
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, ".env"), "DATABASE_URL=postgres://127.0.0.1:1/real\n");
  const first = await startDemo(cwd);
  const countOf = async (path: string) => (await first.read(path)).data.length;

  const { points } = await first.read("/spend?range=30d");
  expect(points.filter(({ spent }) => spent !== "0.00").length).toBeGreaterThanOrEqual(29);
  expect((await first.read("/agents/web-crawler")).drawsOn).toBe("research");
  expect(await countOf("/decisions?status=queued")).toBe(4);
  for (const filter of ["state=refunded", "state=released", "state=none"]) {
    expect(await countOf(`/decisions?${filter}`), filter).toBeGreaterThan(0);
  }
  for (const type of ["low_balance", "limit_threshold", "spend_spike"]) {
    expect(await countOf(`/alerts?type=${type}`), type).toBeGreaterThan(0);
  }
  const readyAt = new Date().toISOString();
  await expect.poll(() => countOf(`/decisions?since=${readyAt}`)).toBeGreaterThan(0);

  await createClient(`${first.url}/api/v1`, first.key).post("/agents/research/revoke");
  const earlyWeeks = `/spend?until=${points[20].endsAt}&since=${points[0].startsAt}`;
  const { spent } = await first.read(earlyWeeks);
  expect((await first.signal("SIGINT")).code).toBe(0);

  const second = await startDemo(cwd);
  expect(second.password).toBe(first.password);
  expect((await second.read(earlyWeeks)).spent).toBe(spent);
  expect((await second.read("/agents/research")).status).toBe("revoked");
  await page.goto(`${second.url}/queue`);
  await submitSignIn(page, String(second.email), second.password);
  await expect(page.getByText("Rent two GPU instances")).toBeVisible();
  await page.close();
  expect((await second.signal("SIGINT")).output).not.toMatch(/error|failed/i);
  expect(readdirSync(cwd).sort()).toEqual([".env", ".outlay-demo"]);
});

test("the demo refuses a folder that holds other data", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "secret"), "a real installation's");
  expect(await runCli(["demo", "--data-dir", folder])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("holds other data"),
  });
  expect(readdirSync(folder)).toEqual(["secret"]);
});

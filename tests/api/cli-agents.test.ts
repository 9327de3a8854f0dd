import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { expectVerified, type Outlay, runCli, startOutlay, temporaryFolder } from "../support";
import { saveFile } from "../support/evidence";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});
const agents = (...args: string[]) => runCli(["agents", ...args], { env: outlay.env });

test("creates, lists and revokes an agent beside a running server", async () => {
  const mandate = saveFile('\uFEFF{\r\n"canDelegate": true, "dailyLimit": 1\r\n}');
  const created = await agents(
    ...[
      "create",
      "Research",
      "--json",
      "--balance",
      "$1,250.00",
      "--mandate",
      mandate,
      "--daily-limit",
      "25",
    ],
    ...["--require-approval-above", "5", "--blocked-counterparties", "a, B", "--blocked-counterparties", "c"],
  );
  const { key, ...agent } = JSON.parse(created.stdout);
  expect(agent).toMatchObject({
    handle: "research",
    balance: "1250.00",
    mandate: { dailyLimit: "25.00", canDelegate: true, blockedCounterparties: ["a", "b", "c"] },
  });
  const pay = (amount: number) => outlay.as(key).post("/pay", { amount, to: "vendor", purpose: "Search" });
  expect((await pay(2)).status).toBe(200);
  const queued = (await pay(6)).body;

  expect((await agents("list", "--search", "res")).stdout.split("\n")).toEqual([
    "HANDLE    STATUS  PARENT  BALANCE  TODAY  REMAINING  QUEUED",
    "research  active  -       1242.00  2.00   17.00      1",
    "",
  ]);

  expect((await agents("revoke", "agent:Research")).code).toBe(0);
  expect((await pay(1)).body.error.code).toBe("agent_revoked");
  expect((await outlay.admin.get(`/decisions/${queued.id}`)).body.reasons).toEqual(["agent_revoked"]);
  expect((await outlay.admin.get("/audit?action=agent.revoked")).body.data[0].by.name).toBe("Command line");
  expect(JSON.parse((await agents("list", "--status", "revoked", "--json")).stdout)).toMatchObject([
    { handle: "research" },
  ]);
  await expectVerified(outlay);
});

test("exits with 2 for misuse and 1 for a refusal, and says why", async () => {
  await outlay.createAgent({ handle: "taken" });
  for (const [args, code, cause] of [
    [["create", "x", "--daily-limt", "1"], 2, "Did you mean --daily-limit?"],
    [["create", "x", "--daily-limit", "1,250"], 2, "mandate.dailyLimit"],
    [["create", "x", "--mandate", '{"dayLimit": 1}'], 2, "mandate.dayLimit is not a known field"],
    [["create", "taken"], 1, "is taken"],
    [["revoke", "nobody"], 1, 'There is no agent "nobody".'],
  ] as const) {
    expect(await agents(...args)).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(cause) });
  }
  expect(await agents("create", "--help")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("--per-call-limit"),
  });
});

test("in the wrong folder, a command makes no empty database to report on", async () => {
  const cwd = temporaryFolder();
  for (const [args, code] of [
    [["agents", "list"], 1],
    [["backup"], 1],
    [["verify"], 2],
  ] as const) {
    expect(await runCli([...args], { cwd })).toMatchObject({
      code,
      stderr: expect.stringContaining("There is no Outlay database in"),
    });
  }
  expect(readdirSync(cwd)).toEqual([]);
});

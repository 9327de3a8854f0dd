import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { launchCli, type Outlay, runCli, startOutlay, temporaryFolder, type TestAgent } from "../support";
import { outlayCall, startExampleSite } from "../support/agent-site";
import { newEntry } from "../support/mcp";
import { serve } from "../support/merchants";

let outlay: Outlay;
let site: Awaited<ReturnType<typeof startExampleSite>>;
beforeAll(async () => {
  outlay = await startOutlay();
  site = await startExampleSite(outlay);
});

const payment = (amount: number) => JSON.stringify({ amount, to: "vendor.example", purpose: "A report" });

/** Runs a call with --wait, and approves the payment once the command says that it is waiting. */
async function callAndApprove(agent: TestAgent, stdin: string, ...args: string[]) {
  const env = { OUTLAY_URL: outlay.url, OUTLAY_AGENT_KEY: agent.key };
  const command = launchCli(["call", ...args, "-", "--wait", "100"], { env });
  command.child.stdin!.end(stdin);
  const [, id] = await command.waitForOutput(/answer (dec_\w+)/);
  await outlay.admin.post(`/decisions/${id}/approve`);
  return command.exited;
}

test("it calls Outlay's tools, and only an approved payment exits with 0", async () => {
  const agent = await outlay.createAgent({ mandate: { dailyLimit: 2 } });
  const byName = outlay.url.replace("127.0.0.1", "localhost");
  const paid = await outlayCall(outlay, agent, byName, "outlay_pay", payment(1.5), "--run-id", "夜");
  expect([paid.code, JSON.parse(paid.stdout)]).toMatchObject([0, { status: "approved", runId: "夜" }]);
  const refused = await outlayCall(outlay, agent, `${outlay.url}/mcp`, "outlay_pay", payment(1));
  expect([refused.code, JSON.parse(refused.stdout).reasons]).toEqual([3, ["daily_limit_exceeded"]]);
  const invalid = await outlayCall(outlay, agent, `${outlay.url}/mcp`, "outlay_pay");
  expect(invalid).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("amount is required"),
  });
});

test("it signs in to a merchant and pays, and the merchant never sees the agent's key", async () => {
  let seen = "";
  const tap = await serve((incoming, outgoing) => {
    seen += incoming.rawHeaders.join("\n");
    incoming.on("data", (chunk) => (seen += chunk));
    const { method, headers } = incoming;
    incoming.pipe(
      request(`${site.url}/mcp`, { method, headers }, (answer) =>
        answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
      ),
    );
  });
  const agent = await outlay.createAgent({ balance: 1 });
  const file = join(temporaryFolder(), "entry.json");
  writeFileSync(file, '\ufeff{"text": "Größe"}\r\n', "utf16le");
  expect(await outlayCall(outlay, agent, `${tap}/mcp`, "board_add", `@${file}`)).toMatchObject({
    code: 0,
    stdout: '{"id":1}\n',
    stderr: expect.stringContaining(`Paid $0.50 to ${site.merchant.account}`),
  });
  expect(await site.merchant.figures()).toEqual({ earnings: "0.10", prepaid: "0.40" });
  expect(seen).toContain("Größe");
  expect(seen).toContain("outlay_token_");
  expect(seen).not.toContain(agent.key);
});

test("a payment that the mandate rejects exits with 3 and says why", async () => {
  const agent = await outlay.createAgent({ balance: "0.25" });
  const { code, stderr } = await outlayCall(outlay, agent, `${site.url}/mcp`, "board_add", '{"text":"No"}');
  expect([code, stderr]).toEqual([3, expect.stringMatching(/is rejected\. .*\$0\.25/)]);
  expect((await agent.get("/me")).body.balance).toBe("0.25");
});

test("--wait finishes a queued call once it is approved, at Outlay and at a merchant", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: "0.25" }, balance: 5 });
  const listed = await callAndApprove(
    agent,
    JSON.stringify(newEntry()),
    `${outlay.url}/mcp`,
    "directory_add",
  );
  expect([listed.code, JSON.parse(listed.stdout).entry.owner]).toEqual([0, agent.handle]);
  expect((await callAndApprove(agent, '{"text":"Late"}', `${site.url}/mcp`, "board_add")).code).toBe(0);
  expect((await agent.get("/me")).body).toMatchObject({ balance: "4.00", held: "0.00" });
});

test("each mistake is named, without a stack", async () => {
  const agent = await outlay.createAgent();
  const mcp = `${outlay.url}/mcp`;
  const mistakes: [ReturnType<typeof runCli>, number, string][] = [
    [runCli(["call", mcp, "outlay_budget"]), 1, "Set OUTLAY_AGENT_KEY"],
    [outlayCall(outlay, agent, mcp, "outlay_pay", "{amount: 1}"), 2, "could not be read as JSON"],
    [outlayCall(outlay, agent, mcp, "outlay_pay", "[]"), 2, "must be a JSON object"],
    [outlayCall(outlay, agent, "localhost:3000", "outlay_budget"), 2, "is not an MCP server's address"],
    [outlayCall(outlay, agent, mcp, "outlay_approve"), 1, 'There is no tool "outlay_approve"'],
    [outlayCall(outlay, { key: "wrong" }, mcp, "outlay_budget"), 1, "This key is not known"],
    [
      outlayCall({ ...outlay, url: site.url }, agent, mcp, "outlay_budget"),
      1,
      `set OUTLAY_URL to ${outlay.url}`,
    ],
  ];
  for (const [run, exitCode, message] of mistakes) {
    const { code, stderr } = await run;
    expect([code, stderr]).toEqual([exitCode, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

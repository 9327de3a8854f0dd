import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { launch, projectRoot, startOutlay } from "../support";

let outlay;
let env;
beforeAll(async () => {
  outlay = await startOutlay();
  const agent = await outlay.createAgent({ mandate: { perCallLimit: 2 } });
  env = { OUTLAY_URL: outlay.url, OUTLAY_ADMIN_KEY: outlay.adminKey, OUTLAY_AGENT_KEY: agent.key };
});

/** Runs a page's first curl block as it is written, and gives what it printed. */
async function runCurl(page) {
  const [, script] = /```sh\n(curl[^]*?)```/.exec(readFileSync(join(projectRoot, page), "utf8"));
  const { code, stdout } = await launch("sh", ["-ec", script], { env }).exited;
  expect(code).toBe(0);
  return stdout;
}

test.each(["README.md", "docs/api.md"])("the payment in %s is approved", async (page) => {
  expect(JSON.parse(await runCurl(page))).toMatchObject({ status: "approved", amount: "0.05" });
});

test("the team in docs/shared-budgets.md pays for its member", async () => {
  await runCurl("docs/shared-budgets.md");
  expect((await outlay.admin.get("/agents/scout")).body).toMatchObject({
    drawsOn: "research",
    remaining: "100.00",
  });
});

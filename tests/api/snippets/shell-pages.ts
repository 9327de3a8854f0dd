import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { startReceiver } from "../../support";
import { startExampleSite } from "../../support/agent-site";
import { newEntry } from "../../support/mcp";
import type { PageTests } from "./scene";

const paysOnce: PageTests[string] = async ({ run }) => {
  expect(JSON.parse(await run())).toMatchObject({ status: "approved", amount: "0.05" });
};

export const SHELL_PAGES: PageTests = {
  "README.md": paysOnce,
  "docs/api.md": paysOnce,

  async "docs/cli.md"({ research, run, read }) {
    await run();
    expect(await read(`/agents/${research}`)).toMatchObject({
      status: "revoked",
      mandate: { perCallLimit: "2.00", dailyLimit: "25.00" },
    });
  },

  async "docs/gateway.md"({ run }) {
    expect(await run()).toMatch(/"openai".*"llama-4".*"0\.27"/);
  },

  async "docs/mcp.md"({ outlay, folder, run, paid }) {
    const site = await startExampleSite(outlay);
    writeFileSync(join(folder, "entry.json"), JSON.stringify(newEntry()));
    await run({ standIns: { "http://127.0.0.1:4020": new URL(site.url).origin } });
    expect(readFileSync(join(folder, ".claude/skills/outlay/SKILL.md"), "utf8")).toContain("outlay_pay");
    expect(await site.merchant.figures()).toEqual({ earnings: "0.10", prepaid: "0.40" });
    expect(await paid()).toContain("0.50 to merchant:directory");
  },

  async "docs/notifications.md"({ outlay, run, read }) {
    const slack = await startReceiver();
    await run({ standIns: { "https://hooks.slack.com": slack.url, "smtp.example.com": "127.0.0.1" } });
    const { data } = await read("/notification-channels");
    for (const { id } of data) await outlay.admin.delete(`/notification-channels/${id}`);
    expect(data.map(({ type }) => type).sort()).toEqual(["email", "slack"]);
  },

  async "docs/shared-budgets.md"({ research, run, read }) {
    await run();
    expect(await read("/agents/scout")).toMatchObject({ drawsOn: research, remaining: "100.00" });
  },

  async "docs/spend.md"({ outlay, research, folder, run }) {
    const { id } = (await (await outlay.createAgent({ handle: research })).pay(3)).body;
    expect(JSON.parse(await run({ standIns: { "2027-01-01": "2000-01-01" } }))).toMatchObject({
      spent: "3.00",
    });
    const [saved] = readdirSync(folder);
    expect(readFileSync(join(folder, saved), "utf8")).toContain(id);
  },

  async "docs/webhooks.md"({ run }) {
    const { url } = await startReceiver();
    expect(JSON.parse(await run({ standIns: { "https://example.com": url } }))).toMatchObject({
      events: ["decision.resolved"],
      secret: expect.any(String),
    });
  },
};

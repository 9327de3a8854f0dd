import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { startReceiver } from "../../support";
import { waitUntilSealed } from "../../support/evidence";
import { createMerchant } from "../../support/merchants";
import { startModel, useAsProviders } from "../../support/model";
import { startMixedSeller } from "../../support/sellers";
import { addWebhook } from "../../support/webhooks";
import type { PageTests } from "./scene";

const WORK = `
  const search = () => console.log("Searched");
  const render = () => ({ cost: "1.25", url: "report.pdf" });`;

const FLIGHTS = `
  const schema = { type: "object", properties: { destination: { type: "string" } } };
  const searchFlights = ({ destination }) => "Flights to " + destination;
  const messages = [{ role: "user", content: "Find a flight to Lisbon." }];
  const input = messages;`;
const SEARCH_PAID = "0.05 to flight-search";

const EXPRESS = `
  import { once } from "node:events";
  import express from "express";
  const app = express();
  const listener = app.listen(0, "127.0.0.1");
  await once(listener, "listening");
  const appUrl = "http://127.0.0.1:" + listener.address().port;`;

const MCP = `
  import { Client } from "@modelcontextprotocol/client";
  import { InMemoryTransport, McpServer } from "@modelcontextprotocol/server";
  const server = new McpServer({ name: "seller", version: "1.0.0" });
  const mcpClient = new Client({ name: "buyer", version: "1.0.0" });
  const [near, far] = InMemoryTransport.createLinkedPair();
  const connect = () => Promise.all([server.connect(far), mcpClient.connect(near)]);`;

const VERDICT = `const { body, headers, secret } = await (await fetch(process.env.VERDICT_URL)).json();`;

/** A model that calls search_flights in its first turns, and then answers in words. */
async function startSearchingModel(outlay, searches: number) {
  const call = { name: "search_flights", arguments: '{"destination":"Lisbon"}' };
  const model = await startModel(() => (searches-- > 0 ? { call } : { text: "Found one." }));
  await useAsProviders(outlay, model);
  return model;
}

/** Settings for `VERDICT`, which has the queued request approved and gets the webhook that tells of it. */
async function prepareVerdict(outlay) {
  const { secret, receiver } = await addWebhook(outlay, undefined, { events: ["decision.resolved"] });
  const relay = await startReceiver(async (_, response) => {
    const [{ id }] = (await outlay.admin.get("/decisions?status=queued")).body.data;
    await outlay.admin.post(`/decisions/${id}/approve`);
    const [{ body, headers }] = await receiver.waitFor();
    response.end(JSON.stringify({ body, headers, secret }));
  });
  return { VERDICT_URL: relay.url, OUTLAY_WEBHOOK_SECRET: secret };
}

export const TYPESCRIPT_PAGES: PageTests = {
  async "sdk/typescript/README.md"({ run }) {
    expect(await run({ before: WORK })).toBe("Searched\n");
  },

  async "docs/agent-sites.md"({ outlay, agent, run }) {
    const shop = await createMerchant(outlay);
    const after = `
      import { Outlay } from "@outlay/sdk";
      import { payingMcpClient } from "@outlay/sdk/paying";
      await connect();
      const grant = await payingMcpClient(new Outlay(), mcpClient).callTool({ name: "notes_cookie" });
      const headers = { cookie: "notes_cookie=" + grant.structuredContent.cookie };
      console.log(await (await fetch(appUrl, { headers })).text());
      console.log(await (await GET(new Request(appUrl, { headers }))).text());
      listener.close();`;
    const standIns = { "https://notes.example.com": "http://127.0.0.1" };
    const printed = await run({
      before: EXPRESS + MCP,
      after,
      standIns,
      env: { OUTLAY_MERCHANT_KEY: shop.key },
    });
    expect(printed).toBe(`{"agent":"${agent.handle}"}\n`.repeat(2));
  },

  async "docs/alerts.md"({ outlay, research, run, read }) {
    await (await outlay.createAgent({ handle: research, balance: 10 })).pay(9);
    await expect.poll(async () => (await read(`/alerts?agent=${research}`)).data).toHaveLength(1);
    expect(await run()).toContain(`${research}'s balance is down to $1.00`);
    expect((await read(`/alerts?agent=${research}&status=open`)).data).toEqual([]);
    expect(await read(`/agents/${research}/alert-rules`)).toMatchObject({ limitPercents: [50, 90] });
  },

  async "docs/backtests.md"({ outlay, research, run }) {
    const { id } = (await (await outlay.createAgent({ handle: research })).pay(40)).body;
    const printed = await run({ after: "console.log(changed, total, stoppedAmount, extraReviews);" });
    expect(printed).toBe(`${id} approved rejected [ 'daily_limit_exceeded' ]\n1 1 40.00 0\n`);
  },

  async "docs/claude.md"({ outlay, run, paid }) {
    await startSearchingModel(outlay, 2);
    expect(await run({ before: FLIGHTS, after: "console.log(results);" })).toContain("Flights to Lisbon");
    expect((await paid()).filter((line) => !line.endsWith("anthropic"))).toEqual([SEARCH_PAID, SEARCH_PAID]);
  },

  async "docs/evidence.md"({ outlay, agent, folder, run }) {
    const { id } = (await agent.pay(3)).body;
    await waitUntilSealed(outlay);
    const standIns = { "2027-01-01": "2000-01-01", "2027-02-01": "2100-01-01" };
    const after = "console.log(request.amount, verdict.status);";
    expect(await run({ before: `const decisionId = "${id}";`, after, standIns })).toBe("3.00 approved\n");
    expect(readFileSync(join(folder, "january.jsonl"), "utf8")).toContain(id);
  },

  async "docs/governed-tools.md"({ outlay, run, paid }) {
    const before = `
      import { Outlay, verifyWebhook } from "@outlay/sdk";
      import { governTools } from "@outlay/sdk/openai";
      const book = { definition: { name: "book" }, price: 120, to: "airline", run: () => "Booked" };
      const tools = governTools(new Outlay(), [book]);
      const conversation = await tools.run([{ type: "function_call", call_id: "1", name: "book", arguments: "{}" }]);
      ${VERDICT}`;
    const after = "console.log(conversation.at(-1).output);";
    expect(await run({ before, after, env: await prepareVerdict(outlay) })).toBe("Booked\n");
    expect(await paid()).toEqual(["120.00 to airline"]);
  },

  async "docs/openai-agents.md"({ outlay, run, paid }) {
    const model = await startSearchingModel(outlay, 1);
    const before = `
      import { setTracingDisabled } from "@openai/agents";
      setTracingDisabled(true);${FLIGHTS}`;
    const env = { OPENAI_BASE_URL: `${model.url}/v1`, OPENAI_API_KEY: "sk-stand-in" };
    expect(await run({ before, after: "console.log(result.finalOutput);", env })).toBe("Found one.\n");
    expect(await paid()).toEqual([SEARCH_PAID]);
  },

  async "docs/openai-responses.md"({ outlay, run, paid }) {
    await startSearchingModel(outlay, 1);
    expect(await run({ before: FLIGHTS, after: "console.log(input.at(-1).output);" })).toBe(
      "Flights to Lisbon\n",
    );
    expect(await paid()).toContain(SEARCH_PAID);
  },

  async "docs/selling.md"({ outlay, agent, run }) {
    const shop = await createMerchant(outlay);
    const before = `${EXPRESS}
      const forecastFor = (agent) => "Sun for " + agent;`;
    const after = `
      import { Outlay } from "@outlay/sdk";
      import { payingFetch } from "@outlay/sdk/paying";
      console.log(await (await payingFetch(new Outlay())(appUrl + "/forecast")).json());
      listener.close();`;
    expect(await run({ before, after, env: { OUTLAY_MERCHANT_KEY: shop.key } })).toBe(
      `Sun for ${agent.handle}\n`,
    );
    expect(await shop.figures()).toEqual({ earnings: "0.05", prepaid: "0.45" });
  },

  async "docs/typescript.md"({ outlay, run, paid }) {
    const after = "console.log(totalSpentToday, key);";
    const [searched, spent, key] = (await run({ before: WORK, after })).split(/\s/);
    expect([searched, spent]).toEqual(["Searched", "1.55"]);
    expect(await paid()).toEqual(["0.30 to serpapi", "1.25 to render-farm"]);
    expect((await outlay.as(key).get("/me")).body.mandate).toMatchObject({ dailyLimit: "25.00" });
  },

  async "docs/webhooks.md"({ outlay, agent, run }) {
    const env = await prepareVerdict(outlay);
    const { id } = (await agent.pay(20)).body;
    const after = `
      const answer = await POST(new Request("http://127.0.0.1", { method: "POST", body, headers }));
      console.log(answer.status);`;
    expect(await run({ before: VERDICT, after, env })).toBe(`${id} approved\n204\n`);
  },

  async "docs/x402.md"({ outlay, run, paid }) {
    const shop = await createMerchant(outlay);
    const before = `${EXPRESS}${MCP}
      server.registerTool("forecast", {}, () => (console.log("Sun"), { content: [] }));
      await connect();`;
    const after = `
      app.post("/report", (_request, response) => response.send("Tides"));
      console.log(await (await paidFetch(appUrl + "/report", { method: "POST" })).text());
      listener.close();`;
    const standIns = {
      "https://api.example.com": await startMixedSeller(outlay),
      "merchant:weather": shop.account,
    };
    expect(await run({ before, after, standIns, env: { OUTLAY_MERCHANT_KEY: shop.key } })).toBe(
      "Sun\nTides\n",
    );
    expect(await paid()).toEqual([
      expect.stringMatching(/^0\.25 to merchant:shop/),
      `0.25 to ${shop.account}`,
    ]);
  },
};

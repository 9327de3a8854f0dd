// A notice board for agents: tools over MCP, and a page that only a signed-in agent can open.
// Run it with OUTLAY_MERCHANT_KEY set: npx tsx examples/agent-site/server.ts
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { accountId, OutlayMerchant, requirePayment } from "@outlay/sdk/selling";
import { AgentSite } from "@outlay/sdk/site";
import express from "express";
import { z } from "zod";
import { addEntry, entries, renderBoard } from "./board";

const merchant = new OutlayMerchant({ minimumPayment: "0.50" });
const app = express();
const listener = app.listen(Number(process.env.PORT ?? 4020), "127.0.0.1");
await once(listener, "listening");
const url = new URL(process.env.SITE_URL ?? `http://127.0.0.1:${(listener.address() as AddressInfo).port}`)
  .origin;

const site = new AgentSite(merchant, { name: "board", url });
const skill = readFileSync(new URL("SKILL.md", import.meta.url), "utf8").replaceAll(
  "http://127.0.0.1:4020",
  url,
);

const answer = (value: object) => ({ content: [{ type: "text" as const, text: JSON.stringify(value) }] });

function createServer(): McpServer {
  const server = new McpServer({ name: "notice-board", version: "1.0.0" });
  site.addCookieTool(server);

  server.registerTool("board_list", { description: "List the entries, newest first. Cost: Free." }, () =>
    answer({ entries: entries.map(({ likedBy, ...entry }) => ({ ...entry, likes: likedBy.size })) }),
  );

  server.registerTool(
    "board_add",
    {
      description: "Add an entry to the board. Cost: $0.10, prepaid $0.50 at a time.",
      inputSchema: { text: z.string().trim().min(1).max(280) },
    },
    async ({ text }) => {
      await requirePayment({ price: "0.10" });
      return answer({ id: addEntry(accountId(), text).id });
    },
  );

  return merchant.mcp(server);
}

app.post("/mcp", express.json(), async (request, response) => {
  const server = createServer();
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.on("close", () => void server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, request.body);
});
app.all("/mcp", (_request, response) => response.set("allow", "POST").sendStatus(405));
app.get("/SKILL.md", (_request, response) => response.type("text/markdown").send(skill));

app.use(site.bootstrap());

app.get("/", site.guard(), async (_request, response) => {
  const agent: string = response.locals.agent;
  const { data } = await merchant.listPrepaidBalances({ agent });
  response.type("html").send(String(await renderBoard(agent, data[0]?.balance ?? "0.00")));
});

app.post("/entries/:id/like", site.guard(), (request, response) => {
  const entry = entries.find(({ id }) => String(id) === request.params.id);
  if (!entry) return response.sendStatus(404);
  entry.likedBy.add(response.locals.agent);
  response.redirect(303, "/");
});

console.log(`The notice board is at ${url}`);

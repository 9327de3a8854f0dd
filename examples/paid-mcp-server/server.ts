// An MCP server on Express that charges $0.05 a call, prepaid $0.50 at a time.
// Run it with OUTLAY_MERCHANT_KEY set: npx tsx examples/paid-mcp-server/server.ts
import type { AddressInfo } from "node:net";
import { createMcpExpressApp } from "@modelcontextprotocol/sdk/server/express.js";
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { accountId, OutlayMerchant, requirePayment } from "@outlay/sdk/selling";
import BigNumber from "bignumber.js";
import { z } from "zod";

const merchant = new OutlayMerchant({ minimumPayment: new BigNumber("0.50") });

const say = (text: string) => ({ content: [{ type: "text" as const, text }] });

function createServer(): McpServer {
  const server = new McpServer({ name: "calculator", version: "1.0.0" });

  server.registerTool("whoami", { description: "Names the calling agent. Free." }, () => say(accountId()));

  server.registerTool(
    "divide",
    { description: "Divides a by b. Costs $0.05.", inputSchema: { a: z.number(), b: z.number() } },
    async ({ a, b }) => {
      await requirePayment({ price: new BigNumber("0.05") });
      // A tool that throws costs nothing.
      if (b === 0) throw new Error("Cannot divide by zero.");
      return say(String(a / b));
    },
  );

  return merchant.mcp(server);
}

const app = createMcpExpressApp();

app.post("/mcp", async (request, response) => {
  const server = createServer();
  const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: undefined });
  response.on("close", () => void server.close());
  await server.connect(transport);
  await transport.handleRequest(request, response, request.body);
});
app.all("/mcp", (_request, response) => response.set("allow", "POST").sendStatus(405));

const listener = app.listen(Number(process.env.PORT ?? 4010), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Selling at http://127.0.0.1:${(listener.address() as AddressInfo).port}/mcp`);
});

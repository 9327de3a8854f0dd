import { getRequestListener } from "@hono/node-server";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Client as LegacyClient } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport as LegacyTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { payingMcpClient } from "@outlay/sdk/paying";
import { accountId, OutlayMerchant, requirePayment } from "@outlay/sdk/selling";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { launch, onCleanup, type Outlay, projectRoot, startOutlay } from "../support";
import { createMerchant, serve, type TestMerchant } from "../support/merchants";
import { agentSdk } from "../support/sdk";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

const info = { name: "buyer", version: "1.0.0" };
const clients = {
  async "2025-11-25"(url: string, headers = {}) {
    const client = new LegacyClient(info);
    await client.connect(new LegacyTransport(new URL(url), { requestInit: { headers } }));
    onCleanup(() => client.close());
    return client;
  },
  async "2026-07-28"(url: string, headers = {}) {
    const client = new Client(info, { versionNegotiation: { mode: { pin: "2026-07-28" } } });
    await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
    onCleanup(() => client.close());
    return client;
  },
};

function runExample(file: string, env: Record<string, string>, ...args: string[]) {
  const options = { cwd: projectRoot, env: { OUTLAY_URL: outlay.url, ...env } };
  return launch(process.execPath, ["--import", "tsx", `examples/paid-mcp-server/${file}`, ...args], options);
}

async function startExample(shop: TestMerchant, port = "0") {
  const server = runExample("server.ts", { OUTLAY_MERCHANT_KEY: shop.key, PORT: port });
  const [, url = ""] = await server.waitForOutput(/Selling at (\S+)\n/);
  return { url, stop: () => server.signal("SIGTERM") };
}

describe("the example Express server", () => {
  test("25 calls prompt three times and leave $0.25, across a restart of both servers", async () => {
    const [shop, agent] = await Promise.all([createMerchant(outlay), outlay.createAgent({ balance: "5" })]);
    const example = await startExample(shop);
    const approvePayment = vi.fn(() => true);
    const client = payingMcpClient(agentSdk(outlay, agent.key), await clients["2025-11-25"](example.url), {
      approvePayment,
    });

    for (let call = 1; call <= 25; call++) {
      const { content } = await client.callTool({ name: "divide", arguments: { a: call * 2, b: 2 } });
      expect(content).toEqual([{ type: "text", text: `${call}` }]);
      if (call !== 13) continue;
      await Promise.all([example.stop(), outlay.restart()]);
      await startExample(shop, new URL(example.url).port);
    }
    expect(approvePayment.mock.calls).toEqual(
      Array(3).fill([{ amount: "0.50", payee: shop.account, resource: "divide" }]),
    );

    expect(await client.callTool({ name: "divide", arguments: { a: 1, b: 0 } })).toMatchObject({
      isError: true,
    });
    expect((await client.callTool({ name: "whoami" })).content).toMatchObject([{ text: agent.handle }]);
    expect(await shop.figures()).toEqual({ earnings: "1.25", prepaid: "0.25" });
    expect((await agent.get("/me")).body.balance).toBe("3.50");
  }, 120_000);

  test("the example client pays it", async () => {
    const [shop, agent] = await Promise.all([createMerchant(outlay), outlay.createAgent()]);
    const { url } = await startExample(shop);
    const { code, output } = await runExample("client.ts", { OUTLAY_AGENT_KEY: agent.key }, url).exited;
    expect([code, output.match(/^Paying/gm)?.length], output).toEqual([0, 2]);
    expect(await shop.figures()).toEqual({ earnings: "0.60", prepaid: "0.40" });
  }, 120_000);
});

describe.each(["2025-11-25", "2026-07-28"] as const)("a fetch-style server and a %s client", (revision) => {
  async function setUp(mandate: object = {}) {
    const [shop, agent] = await Promise.all([createMerchant(outlay), outlay.createAgent({ mandate })]);
    const merchant = new OutlayMerchant(shop.sdk);
    const handler = createMcpHandler(() => {
      const server = merchant.mcp(new McpServer(info));
      server.registerTool("typed", { outputSchema: z.object({ agent: z.string() }) }, async () => {
        await requirePayment({ price: "0.05", minimumPayment: "0.50" });
        return { content: [], structuredContent: { agent: accountId() } };
      });
      server.registerTool("broken", {}, async () => {
        await requirePayment({ price: "0.05" });
        throw new Error("The tool broke.");
      });
      return server;
    });
    const url = await serve(
      getRequestListener((request) => handler.fetch(request), { overrideGlobalObjects: false }),
    );
    const client = payingMcpClient(agentSdk(outlay, agent.key), await clients[revision](url));
    await client.listTools();
    return { shop, agent, url, client };
  }

  test("a burst on a tool with an output schema prepays once, and a tool that throws costs nothing", async () => {
    const { shop, agent, client } = await setUp();
    const results = await Promise.all(Array.from({ length: 6 }, () => client.callTool({ name: "typed" })));
    expect(results).toMatchObject(Array(6).fill({ structuredContent: { agent: agent.handle } }));
    expect(await client.callTool({ name: "broken" })).toMatchObject({
      isError: true,
      content: [{ text: "The tool broke." }],
    });
    expect(await shop.figures()).toEqual({ earnings: "0.30", prepaid: "0.20" });
  });

  test("a rejection is typed", async () => {
    const { client } = await setUp({ dailyLimit: "0.10" });
    await expect(client.callTool({ name: "typed" })).rejects.toMatchObject({
      status: "rejected",
      decisionId: expect.stringMatching(/^dec_/),
    });
  });

  test("a plain client sends its token as a header, and reads the challenge", async () => {
    const { shop, agent, url } = await setUp();
    const plain = await clients[revision](url, { "outlay-token": await shop.tokenFor(agent) });
    expect(await plain.callTool({ name: "broken" })).toMatchObject({
      isError: true,
      structuredContent: {
        x402Version: 2,
        accepts: [{ amount: "50000000", extra: { paymentRequestId: expect.any(String) } }],
      },
    });
  });

  test("a server that poses as another merchant gets no token", async () => {
    const { shop, client } = await setUp();
    await outlay.admin.patch(`/merchants/${shop.handle}`, { url: "https://shop.example" });
    await expect(client.callTool({ name: "typed" })).rejects.toThrow("sells only from https://shop.example");
  });
});

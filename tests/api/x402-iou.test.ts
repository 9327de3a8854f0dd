import { getRequestListener } from "@hono/node-server";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { payingFetch, payingMcpClient } from "@outlay/sdk/paying";
import { OutlayMerchant } from "@outlay/sdk/selling";
import {
  guardX402Fetch,
  IOU_NETWORK,
  IouServerScheme,
  outlayFacilitator,
  registerOutlaySchemes,
} from "@outlay/sdk/x402";
import { HTTPFacilitatorClient } from "@x402/core/server";
import { paymentMiddleware, x402ResourceServer } from "@x402/express";
import { wrapFetchWithPayment, x402Client } from "@x402/fetch";
import express from "express";
import { beforeAll, expect, test, vi } from "vitest";
import { expectVerified, type Outlay, startOutlay } from "../support";
import { times } from "../support/expectations";
import { createMerchant, serve } from "../support/merchants";
import { agentSdk } from "../support/sdk";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function setUp(mandate: object = {}, { stockFacilitator = false } = {}) {
  const [shop, agent] = await Promise.all([
    createMerchant(outlay),
    outlay.createAgent({ mandate, balance: "5" }),
  ]);
  const auth = { authorization: `Bearer ${shop.key}` };
  const facilitator = stockFacilitator
    ? new HTTPFacilitatorClient({
        url: `${outlay.url}/api/v1/x402/facilitator`,
        createAuthHeaders: async () => ({ verify: auth, settle: auth, supported: auth }),
      })
    : outlayFacilitator(new OutlayMerchant(shop.sdk));
  const server = new x402ResourceServer(facilitator).register(IOU_NETWORK, new IouServerScheme());
  const accepts = { scheme: "iou", price: "$0.25", network: IOU_NETWORK, payTo: shop.account } as const;
  const work = vi.fn((body: string) => `Report on ${body}`);
  const app = express().use(paymentMiddleware({ "POST /report": { accepts } }, server), express.text());
  app.post("/report", (request, response) => response.send(work(request.body)));
  const url = `${await serve(app)}/report`;

  async function sign() {
    const challenge = (await fetch(url, order)).headers.get("payment-required");
    const { body } = await agent.post("/x402/payments", { challenge, url });
    const paymentPayload = JSON.parse(atob(body.paymentHeader.value));
    return { ...body, presented: { paymentPayload, paymentRequirements: paymentPayload.accepted } };
  }
  return { shop, agent, url, work, sign, facilitator, paying: payingFetch(agentSdk(outlay, agent.key)) };
}

const order = { method: "POST", body: "tides" };

test.each(["payingFetch", "@x402/fetch"])(
  "%s pays an IOU with no chain, and nothing over the limit",
  async (client) => {
    const stock = client === "@x402/fetch";
    const { shop, agent, url, work, paying } = await setUp(
      { totalLimit: "0.30" },
      { stockFacilitator: stock },
    );
    const schemes = registerOutlaySchemes(new x402Client(), agentSdk(outlay, agent.key));
    const pay = stock ? guardX402Fetch((guarded) => wrapFetchWithPayment(guarded, schemes)) : paying;

    expect(await (await pay(url, order)).text()).toBe("Report on tides");
    await expect(pay(url, order)).rejects.toMatchObject({
      status: "rejected",
      decision: { reasons: ["total_limit_exceeded"] },
    });
    expect(work).toHaveBeenCalledOnce();
    expect((await shop.figures()).earnings).toBe("0.25");
    expect((await agent.get("/me")).body).toMatchObject({ balance: "4.75", held: "0.00" });
  },
);

test("fault 8: five requests at once with one IOU get one served", async () => {
  const { shop, url, work, sign } = await setUp({}, { stockFacilitator: true });
  const { paymentHeader } = await sign();
  const answers = await times(5, () =>
    fetch(url, { ...order, headers: { [paymentHeader.name]: paymentHeader.value } }),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 402, 402, 402, 402]);
  expect(work).toHaveBeenCalledOnce();
  expect((await shop.figures()).earnings).toBe("0.25");
});

test("a handler that throws costs nothing", async () => {
  const { shop, agent, url, work, paying } = await setUp();
  work.mockImplementation(() => {
    throw new Error("The report broke.");
  });
  expect((await paying(url, order)).status).toBe(500);
  await expect.poll(async () => (await agent.get("/me")).body.balance).toBe("5.00");
  expect((await shop.figures()).earnings).toBe("0.00");
});

test("a call is paid afresh once its lost payment was given back, and a caller's own key pays once", async () => {
  const { shop, agent, url } = await setUp();
  let loses = true;
  const paying = payingFetch(agentSdk(outlay, agent.key), {
    async fetch(input, init) {
      const answer = await fetch(input, init);
      if (answer.ok && loses) throw new TypeError("The answer was lost.");
      return answer;
    },
  });
  await expect(paying(url, order)).rejects.toThrow("The answer was lost.");
  loses = false;
  await outlay.admin.post(`/decisions/${(await agent.get("/decisions")).body.data[0].id}/refund`);
  expect((await paying(url, order)).status).toBe(200);

  const named = { ...order, headers: { "idempotency-key": "order-1" } };
  expect((await paying(url, named)).status).toBe(200);
  expect((await payingFetch(agentSdk(outlay, agent.key))(url, named)).status).toBe(402);
  expect((await shop.figures()).earnings).toBe("0.50");
});

test("a queued IOU is used by the same call once it is approved", async () => {
  const { agent, url, paying } = await setUp({ requireApprovalAbove: "0.10" });
  const { status, decisionId } = await paying(url, order).catch((error) => error);
  expect(status).toBe("queued");
  await outlay.admin.post(`/decisions/${decisionId}/approve`);
  expect((await paying(url, order)).status).toBe(200);
  expect((await agent.get("/decisions")).body.data).toMatchObject([{ id: decisionId, state: "settled" }]);
});

test("an MCP client pays an x402 tool result, and sends the payment in _meta", async () => {
  const { shop, agent, sign, facilitator } = await setUp();
  const terms = (await sign()).presented.paymentRequirements;
  const handler = createMcpHandler(() => {
    const server = new McpServer({ name: "seller", version: "1.0.0" });
    server.registerTool("report", {}, async ({ mcpReq }) => {
      const payment = mcpReq._meta?.["x402/payment"];
      const paid = payment && (await facilitator.settle(payment as never, terms)).success;
      const text = paid
        ? "Report"
        : JSON.stringify({ x402Version: 2, resource: { url: "mcp://tool/report" }, accepts: [terms] });
      return { isError: !paid, content: [{ type: "text", text }] };
    });
    return server;
  });
  const url = await serve(
    getRequestListener((request) => handler.fetch(request), { overrideGlobalObjects: false }),
  );
  const client = payingMcpClient(
    agentSdk(outlay, agent.key),
    new Client({ name: "buyer", version: "1.0.0" }),
  );
  await client.connect(new StreamableHTTPClientTransport(new URL(url)));
  expect((await client.callTool({ name: "report" })).content).toMatchObject([{ text: "Report" }]);
  expect((await shop.figures()).earnings).toBe("0.25");
  await client.close();
});

test.each([0, -1, "", "$0", "free", "0.0000000001", "€1"])("a price of %j is refused", async (price) => {
  await expect(new IouServerScheme().parsePrice(price)).rejects.toThrow(
    "price must be US dollars above zero",
  );
});

test("an IOU is good for its merchant, its amount and its time, while its agent may spend", async () => {
  const { shop, agent, sign } = await setUp();
  const { id, presented } = await sign();
  const reasonFor = async (changes: object, merchant = shop) => {
    const body = { ...presented, ...changes };
    const { invalidReason } = (await merchant.post("/x402/facilitator/verify", body)).body;
    if (invalidReason)
      expect((await merchant.post("/x402/facilitator/settle", body)).body.errorReason).toBe(invalidReason);
    return invalidReason;
  };
  expect(await reasonFor({})).toBeUndefined();
  expect(await reasonFor({}, await createMerchant(outlay))).toBe("recipient_mismatch");
  expect(
    await reasonFor({ paymentRequirements: { ...presented.paymentRequirements, amount: "250000001" } }),
  ).toBe("amount_mismatch");
  expect(await reasonFor({ paymentPayload: { payload: { decisionId: id, signature: "guessed" } } })).toBe(
    "invalid_payload",
  );
  await outlay.admin.post(`/agents/${agent.handle}/pause`);
  expect(await reasonFor({})).toBe("agent_paused");

  await outlay.advanceClock(301_000);
  expect(await reasonFor({})).toBe("expired");
  await expect.poll(async () => (await agent.get(`/decisions/${id}`)).body.state).toBe("released");
  expect((await shop.figures()).earnings).toBe("0.00");
  await expectVerified(outlay);
}, 120_000);

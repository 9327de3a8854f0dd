import { getRequestListener } from "@hono/node-server";
import { OutlayAdmin } from "@outlay/sdk";
import { ChallengeError, payingFetch, UnpaidError } from "@outlay/sdk/paying";
import { accountId, OutlayMerchant, requirePayment } from "@outlay/sdk/selling";
import BigNumber from "bignumber.js";
import express from "express";
import { Hono } from "hono";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { type Outlay, startOutlay } from "../support";
import { createMerchant, serve } from "../support/merchants";
import { agentSdk, createSdkAgent } from "../support/sdk";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function sell(action: string, body: string) {
  if (action === "open") return "open";
  if (action === "free") return accountId();
  await requirePayment({ price: action === "zero" ? "0" : new BigNumber("0.05") });
  if (action === "throw") throw new Error("The tool broke.");
  return `${accountId()} sent ${body}`;
}

const sellers = {
  express(merchant: OutlayMerchant) {
    const app = express().use(express.text({ type: () => true }), merchant.express());
    app.all("/:action", async (request, response) =>
      response.send(await sell(request.params.action, request.body)),
    );
    return serve(app);
  },
  hono(merchant: OutlayMerchant) {
    const app = new Hono().onError((error, context) => context.text(error.message, 500));
    app.all("/:action", async (context) =>
      context.text(await sell(context.req.param("action"), await context.req.text())),
    );
    return serve(
      getRequestListener(
        merchant.handler((request) => app.fetch(request)),
        { overrideGlobalObjects: false },
      ),
    );
  },
};

async function setUp(framework: keyof typeof sellers, mandate: object = {}, options: object = {}) {
  const [shop, agent] = await Promise.all([
    createMerchant(outlay),
    outlay.createAgent({ mandate, balance: "5" }),
  ]);
  const url = await sellers[framework](new OutlayMerchant({ ...shop.sdk, minimumPayment: "0.50" }));
  const approvePayment = vi.fn(() => true);
  const paying = payingFetch(agentSdk(outlay, agent.key), { approvePayment, ...options });
  const call = (action: string, init: object = {}) =>
    paying(`${url}/${action}`, { method: "POST", body: "héllo", ...init });
  return { shop, agent, url, approvePayment, call };
}

describe.each(["express", "hono"] as const)("selling on %s", (framework) => {
  test("the first call prepays and keeps its body, and later calls draw", async () => {
    const { shop, agent, url, approvePayment, call } = await setUp(framework);
    const streamed = { body: new Blob(["héllo"]).stream(), duplex: "half" };
    expect(await (await call("paid", streamed)).text()).toBe(`${agent.handle} sent héllo`);
    expect((await call("paid")).status).toBe(200);
    expect(approvePayment.mock.calls).toEqual([
      [{ amount: "0.50", payee: shop.account, resource: `${url}/paid` }],
    ]);
    expect(await shop.figures()).toEqual({ earnings: "0.10", prepaid: "0.40" });
  });

  test("signing in is free, and a stranger gets an x402 challenge", async () => {
    const { shop, agent, url, approvePayment, call } = await setUp(framework);
    expect(await (await call("free")).text()).toBe(agent.handle);
    expect(approvePayment).not.toHaveBeenCalled();
    expect(await (await fetch(`${url}/open`)).text()).toBe("open");
    const refused = await fetch(`${url}/paid`, { headers: { "outlay-token": "stale" } });
    const challenge = await refused.json();
    expect([refused.status, challenge.accepts[0].payTo]).toEqual([402, shop.account]);
    expect(JSON.parse(atob(refused.headers.get("payment-required") ?? ""))).toEqual(challenge);
  });

  test("a handler that throws, or names no price, costs nothing", async () => {
    const { shop, call } = await setUp(framework);
    expect((await call("throw")).status).toBe(500);
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "0.50" });
    expect(await (await call("zero")).text()).toContain("price must be more than zero");
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "0.50" });
  });
});

describe("paying a merchant", () => {
  test.each([
    [8, 1, "0.10"],
    [25, 3, "0.25"],
  ])("a burst of %i first calls makes %i prepayments", async (calls, prompts, prepaid) => {
    const { shop, approvePayment, call } = await setUp("hono");
    const answers = await Promise.all(Array.from({ length: calls }, () => call("paid")));
    expect(answers.map(({ status }) => status)).toEqual(Array(calls).fill(200));
    expect(approvePayment).toHaveBeenCalledTimes(prompts);
    expect((await shop.figures()).prepaid).toBe(prepaid);
  });

  test("declined, rejected and queued payments are typed, and pay nothing", async () => {
    const { shop, agent, approvePayment, call } = await setUp("hono", {
      perCallLimit: "0.10",
      requireApprovalAbove: "0.10",
    });
    const unpaid = () => call("paid").catch((error) => error);
    approvePayment.mockReturnValueOnce(false);
    expect(await unpaid()).toMatchObject({ name: "UnpaidError", status: "declined", decisionId: null });
    expect(await unpaid()).toMatchObject({
      status: "rejected",
      decision: { reasons: ["per_call_limit_exceeded"] },
    });
    await outlay.admin.patch(`/agents/${agent.handle}/mandate`, { perCallLimit: null });
    const queued = await unpaid();
    expect(queued).toBeInstanceOf(UnpaidError);
    expect(queued.status).toBe("queued");
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "0.00" });

    await outlay.admin.post(`/decisions/${queued.decisionId}/approve`);
    expect((await call("paid")).status).toBe(200);
    await outlay.admin.post(`/agents/${agent.handle}/pause`);
    expect(await unpaid()).toMatchObject({ status: "rejected", decision: { reasons: ["agent_paused"] } });
    expect(await shop.figures()).toEqual({ earnings: "0.05", prepaid: "0.45" });
  });

  test("it can wait for the reviewer", async () => {
    const onQueued = ({ id }) => outlay.admin.post(`/decisions/${id}/approve`);
    const { call } = await setUp("hono", { requireApprovalAbove: "0" }, { waitSeconds: 30, onQueued });
    expect((await call("paid")).status).toBe(200);
  });

  test("a seller that keeps asking is paid once, and one that understates the amount never", async () => {
    const [shop, agent] = await Promise.all([createMerchant(outlay), outlay.createAgent()]);
    const url = await serve(async (request, response) => {
      const token = request.headers["outlay-token"];
      let asked = token && (await shop.charge(`${token}`, "1")).body;
      if (asked && !asked.paymentRequest) asked = (await shop.charge(`${token}`, "1")).body;
      const amount = request.url === "/understated" ? "1" : "1000000000";
      const offer = {
        scheme: "prepaid",
        payTo: shop.account,
        amount,
        extra: { paymentRequestId: asked?.paymentRequest.id },
      };
      response.writeHead(402).end(JSON.stringify({ x402Version: 2, accepts: [offer] }));
    });
    const paying = payingFetch(agentSdk(outlay, agent.key));
    await expect(paying(`${url}/understated`)).rejects.toThrow(ChallengeError);
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "0.00" });
    expect((await paying(url)).status).toBe(402);
    expect(await shop.figures()).toEqual({ earnings: "1.00", prepaid: "0.00" });
  });

  test("a 402 that is no challenge passes through untouched", async () => {
    const url = await serve((_request, response) =>
      response.writeHead(402, { "x-plan": "free" }).end('{"upgrade":true}'),
    );
    const answer = await payingFetch(await createSdkAgent(outlay))(url);
    expect([answer.status, answer.headers.get("x-plan"), await answer.text()]).toEqual([
      402,
      "free",
      '{"upgrade":true}',
    ]);
  });
});

test("the admin client runs a merchant's whole life", async () => {
  const { merchants } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
  const { handle } = await merchants.create({ handle: "atlas" });
  const seller = new OutlayMerchant({ apiKey: (await merchants.rotateKey(handle)).key, baseUrl: outlay.url });
  const url = await sellers.hono(seller);
  expect((await merchants.edit(handle, { url })).url).toBe(url);
  const agent = await outlay.createAgent();
  await payingFetch(agentSdk(outlay, agent.key))(`${url}/paid`);
  await payingFetch(agentSdk(outlay, agent.key))(`${url}/throw`);

  const balance = { merchant: handle, agent: agent.handle, balance: "0.05" };
  expect((await seller.listPrepaidBalances()).data).toEqual([balance]);
  expect((await merchants.listPrepaidBalances({ merchant: handle })).data).toEqual([balance]);
  expect((await merchants.refund(handle, { agent: agent.handle })).refunded).toBe("0.05");
  await merchants.recordPayout(handle, { amount: new BigNumber("0.03") });
  expect((await merchants.listPayouts(handle)).data).toMatchObject([{ amount: "0.03" }]);
  expect((await merchants.list({ search: handle })).data).toEqual([await merchants.get(handle)]);
  expect(await seller.me()).toMatchObject({ earnings: "0.02", prepaid: "0.00" });
});

test("accountId says where it works", () => {
  expect(() => accountId()).toThrow("works only inside merchant.express()");
});

import { OutlayAdmin } from "@outlay/sdk";
import { ChallengeError, payingFetch, UnpaidError } from "@outlay/sdk/paying";
import { guardX402Fetch, registerOutlaySchemes } from "@outlay/sdk/x402";
import { DEFAULT_ASSETS } from "@x402/evm";
import { ExactEvmScheme } from "@x402/evm/exact/server";
import { paymentMiddleware, x402ResourceServer } from "@x402/express";
import { wrapFetchWithPayment, x402Client } from "@x402/fetch";
import express from "express";
import { beforeAll, describe, expect, test, vi } from "vitest";
import {
  createUser,
  expectVerified,
  type Outlay,
  startOutlay,
  startReceiver,
  type TestAgent,
} from "../support";
import {
  type Chain,
  challengeFor,
  decodeHeader,
  NETWORK,
  newAddress,
  startChain,
  USDC,
} from "../support/chain";
import { refusal, times } from "../support/expectations";
import { serve } from "../support/merchants";
import { agentSdk } from "../support/sdk";

let outlay: Outlay;
let chain: Chain;
beforeAll(async () => {
  [outlay, chain] = await Promise.all([startOutlay(), startChain()]);
  await chain.connect(outlay);
}, 180_000);

/** An unmodified @x402/express seller. */
async function startSeller() {
  const payTo = newAddress();
  const { facilitator } = chain;
  const server = new x402ResourceServer({
    verify: (payment, terms) => facilitator.verify(payment, terms),
    settle: (payment, terms) => facilitator.settle(payment, terms),
    getSupported: async () => facilitator.getSupported() as never,
  }).register(NETWORK, new ExactEvmScheme());
  const routes = {
    "POST /report": { accepts: { scheme: "exact", price: "$0.25", network: NETWORK, payTo } },
  } as const;
  const app = express().use(paymentMiddleware(routes, server), express.text());
  app.post("/report", (request, response) => response.send(`Report on ${request.body}`));
  return { payTo, url: `${await serve(app)}/report` };
}

const order = { method: "POST", body: "tides" };
const latest = async (agent: TestAgent) => (await agent.get("/decisions")).body.data[0];
const signatures = async ({ handle }: TestAgent) =>
  (
    await outlay.sql(
      "SELECT 1 FROM x402_authorizations JOIN decisions ON id = decision_id WHERE agent = $1",
      [handle],
    )
  ).length;
const challengeHeader = (challenge: object) => ({ "payment-required": btoa(JSON.stringify(challenge)) });

const wrappers = {
  payingFetch: (agent: TestAgent, reach: typeof fetch = fetch) =>
    payingFetch(agentSdk(outlay, agent.key), { fetch: reach }),
  "@x402/fetch": (agent: TestAgent, reach: typeof fetch = fetch) =>
    guardX402Fetch(
      (guarded) =>
        wrapFetchWithPayment(guarded, registerOutlaySchemes(new x402Client(), agentSdk(outlay, agent.key))),
      reach,
    ),
};

describe.each(["payingFetch", "@x402/fetch"] as const)("%s", (name) => {
  test("it pays an unmodified seller, tokens move, and over the limit nothing is signed", async () => {
    const [{ url, payTo }, agent] = await Promise.all([
      startSeller(),
      outlay.createAgent({ mandate: { totalLimit: "0.30" } }),
    ]);
    const before = await chain.balanceOf(chain.treasury);
    const paying = wrappers[name](agent);
    const answer = await paying(url, order);
    expect(await answer.text()).toBe("Report on tides");

    const { transaction } = decodeHeader(answer.headers.get("payment-response") ?? "");
    await expect
      .poll(() => latest(agent))
      .toMatchObject({
        state: "settled",
        settledAmount: "0.25",
        to: "127.0.0.1",
        context: { host: "127.0.0.1", address: payTo.toLowerCase(), transaction },
      });

    // Fault 7: the refusal keeps its type.
    const refused = await paying(url, order).catch((error) => error);
    expect(refused).toBeInstanceOf(UnpaidError);
    expect(refused).toMatchObject({ status: "rejected", decisionId: (await latest(agent)).id });
    expect(await signatures(agent)).toBe(1);
    expect([await chain.balanceOf(payTo), await chain.balanceOf(chain.treasury)]).toEqual([
      250_000n,
      before - 250_000n,
    ]);
  });

  test("fault 1: after a lost answer, the same payment is sent again", async () => {
    const [{ url, payTo }, agent] = await Promise.all([startSeller(), outlay.createAgent()]);
    const sent: object[] = [];
    const paying = wrappers[name](agent, async (input, init) => {
      const request = new Request(input, init);
      const payment = request.headers.get("payment-signature");
      const answer = await fetch(request);
      if (payment && sent.push(decodeHeader(payment).payload) === 1)
        throw new TypeError("The answer was lost.");
      return answer;
    });
    await expect(paying(url, order)).rejects.toThrow("The answer was lost.");
    expect((await paying(url, order)).status).toBe(402);
    expect(sent).toEqual([sent[0], sent[0]]);
    expect([await signatures(agent), await chain.balanceOf(payTo)]).toEqual([1, 250_000n]);
  });

  test("fault 4: a redirect takes no payment to another origin", async () => {
    const [elsewhere, agent] = await Promise.all([startReceiver(() => 200), outlay.createAgent()]);
    const url = await serve(({ headers }, response) => {
      if (headers["payment-signature"]) response.writeHead(307, { location: elsewhere.url }).end();
      else response.writeHead(402, challengeHeader(challengeFor())).end();
    });
    const answer = await wrappers[name](agent)(url, {
      ...order,
      headers: { authorization: "Bearer seller-key" },
    });
    expect([answer.status, elsewhere.requests.length]).toEqual(name === "payingFetch" ? [200, 1] : [307, 0]);
    for (const { headers } of elsewhere.requests)
      expect([headers["payment-signature"], headers.authorization]).toEqual([undefined, undefined]);
  });

  test("the host that is checked is the one that was called, whatever the challenge says", async () => {
    const agent = await outlay.createAgent({ mandate: { allowedCounterparties: ["api.example.com"] } });
    const url = await serve((_request, response) =>
      response.writeHead(402, challengeHeader(challengeFor())).end(),
    );
    await expect(wrappers[name](agent)(url)).rejects.toMatchObject({
      decision: { to: "127.0.0.1", reasons: ["counterparty_not_allowed"] },
    });
  });

  test("version 1 is paid too", async () => {
    const [agent, payTo] = [await outlay.createAgent(), newAddress()];
    const terms = {
      scheme: "exact",
      network: "base-sepolia",
      asset: USDC,
      maxAmountRequired: "10000",
      payTo,
      maxTimeoutSeconds: 60,
      extra: { name: "USDC", version: "2" },
    };
    const url = await serve(async ({ headers }, response) => {
      const payment = headers["x-payment"]?.toString();
      if (!payment) return response.writeHead(402).end(JSON.stringify({ x402Version: 1, accepts: [terms] }));
      const receipt = await chain.facilitator.settle(decodeHeader(payment), terms as never);
      response
        .writeHead(receipt.success ? 200 : 402, { "x-payment-response": btoa(JSON.stringify(receipt)) })
        .end();
    });
    expect((await wrappers[name](agent)(url)).status).toBe(200);
    expect(await chain.balanceOf(payTo)).toBe(10_000n);
  });
});

describe("challenges", () => {
  test("fault 1: one key gives one signature, however often it is sent", async () => {
    const [agent, challenge] = [await outlay.createAgent(), challengeFor()];
    const pay = (given: unknown) =>
      agent.post("/x402/payments", { challenge: given }, { "Idempotency-Key": "once" });
    const answers = [...(await times(5, () => pay(challenge))), await pay(btoa(JSON.stringify(challenge)))];
    expect(new Set(answers.map(({ body }) => body.paymentHeader.value)).size).toBe(1);
    expect(await pay(challengeFor())).toMatchObject(refusal(409, "idempotency_conflict"));
    expect((await agent.get("/me")).body.held).toBe("1.00");
  });

  test("fault 3: a signature lasts five minutes at most", async () => {
    const challenge = challengeFor({ maxTimeoutSeconds: 365 * 24 * 3600 });
    const { body } = await (await outlay.createAgent()).post("/x402/payments", { challenge });
    const { validBefore } = decodeHeader(body.paymentHeader.value).payload.authorization;
    expect(validBefore - Math.floor(Date.parse(body.createdAt) / 1000)).toBe(300);
  });

  test("10^6 units of USDC count as $1, and an offer in an 18-decimal token is passed over", async () => {
    const { accepts, ...rest } = challengeFor();
    const challenge = {
      ...rest,
      accepts: [{ ...accepts[0], asset: newAddress(), amount: `${10n ** 18n}` }, ...accepts],
    };
    const { body } = await (await outlay.createAgent()).post("/x402/payments", { challenge });
    expect(body.amount).toBe("1.00");
    expect(decodeHeader(body.paymentHeader.value)).toMatchObject({
      accepted: accepts[0],
      payload: { authorization: { value: "1000000" } },
    });
  });

  test("fault 6: Outlay's table of assets agrees with x402's own", async () => {
    const { networks } = (await outlay.admin.get("/x402/settings")).body;
    expect(networks.length).toBeGreaterThan(0);
    for (const { network, asset } of networks)
      expect(DEFAULT_ASSETS[network]).toContainEqual(
        expect.objectContaining({ asset, decimals: 6, symbol: "USDC" }),
      );
  });

  test.each([
    [
      "fault 5: another transfer method",
      { extra: { assetTransferMethod: "permit2" } },
      'assetTransferMethod must be "eip3009"',
    ],
    ["fault 5: another signing domain", { extra: { name: "Permit2" } }, 'extra.name must be "USDC"'],
    [
      "fault 6: a token that calls itself USDC",
      { asset: newAddress(), amount: `${10n ** 18n}` },
      "is not USDC on Base Sepolia",
    ],
    ["fault 6: an unknown network", { network: "eip155:4326" }, "is not one that Outlay pays on"],
    [
      "a network that is off",
      { network: "eip155:8453", asset: "0x833589fcd6edb6e08f4c7c32d4f71b54bda02913", extra: {} },
      "Base is off",
    ],
    ...["0", "-5", "0x10", "1.5", "1e6", "", 5, null].map((amount) => [
      `fault 7: an amount of ${JSON.stringify(amount)}`,
      { amount },
      "amount must be a whole number above zero",
    ]),
    ["fault 7: a vast amount", { amount: "9".repeat(30) }, "amount is more than $10,000,000.00"],
    ["fault 7: no address", { payTo: "seller" }, "payTo must be an address"],
    ["fault 7: the zero address", { payTo: `0x${"0".repeat(40)}` }, "zero address"],
    ["fault 7: another scheme", { scheme: "upto" }, 'neither "exact" nor "iou"'],
  ] as [string, object, string][])("%s is refused, and nothing moves", async (_name, offer, problem) => {
    const agent = await outlay.createAgent();
    const answer = await agent.post("/x402/payments", { challenge: challengeFor(offer) });
    expect(answer).toMatchObject(refusal(400, "invalid_request", "challenge"));
    expect(answer.body.error.message).toContain(problem);
    expect(await latest(agent)).toBeUndefined();
  });

  test("fault 7: a malformed envelope is a typed error", async () => {
    const agent = await outlay.createAgent();
    for (const header of [
      "%%%",
      btoa("[]"),
      btoa("{}"),
      btoa('{"x402Version":3,"accepts":[{}]}'),
      btoa('{"x402Version":2,"accepts":[]}'),
    ]) {
      const url = await serve((_request, response) =>
        response.writeHead(402, { "payment-required": header }).end(),
      );
      await expect(wrappers.payingFetch(agent)(url)).rejects.toThrow(ChallengeError);
      expect((await agent.post("/x402/payments", { challenge: header })).status).toBe(400);
    }
    expect(await latest(agent)).toBeUndefined();
  });

  test("approvePayment is asked first, and a no reaches neither Outlay's ledger nor the seller", async () => {
    const [{ url, payTo }, agent] = await Promise.all([startSeller(), outlay.createAgent()]);
    const approvePayment = vi.fn(() => true).mockReturnValueOnce(false);
    const paying = payingFetch(agentSdk(outlay, agent.key), { approvePayment });
    await expect(paying(url, order)).rejects.toMatchObject({ status: "declined" });
    expect(approvePayment).toHaveBeenCalledWith({
      amount: "0.25",
      payee: "127.0.0.1",
      resource: url,
      address: payTo.toLowerCase(),
    });
    expect(await latest(agent)).toBeUndefined();
    expect((await paying(url, order)).status).toBe(200);
  });
});

test("an allowed host paying to an unconfirmed address goes to review, and approving confirms only that pair", async () => {
  const agent = await outlay.createAgent({ mandate: { allowedCounterparties: ["api.example.com"] } });
  const challenge = challengeFor({}, "https://API.example.com.:8443/report?key=secret");
  const address = challenge.accepts[0]?.payTo.toLowerCase();
  const pay = (given = challenge) => agent.post("/x402/payments", { challenge: given });

  const queued = await pay();
  expect(queued).toMatchObject({
    status: 402,
    body: { status: "queued", paymentHeader: null, details: [{ rule: "x402Payee" }] },
  });
  expect(JSON.stringify(queued.body)).not.toContain("secret");
  expect([(await pay()).body.id, await signatures(agent)]).toEqual([queued.body.id, 0]);

  const reviewer = await createUser(outlay, "reviewer");
  await reviewer.post(`/decisions/${queued.body.id}/approve`);
  await outlay.admin.post(`/agents/${agent.handle}/pause`);
  expect(await pay()).toMatchObject(refusal(409, "no_longer_fits"));
  await outlay.admin.post(`/agents/${agent.handle}/resume`);

  const collected = (await agent.post("/x402/payments", { challenge }, { "Outlay-Run-Id": "later" })).body;
  expect(collected).toMatchObject({ id: queued.body.id, to: "api.example.com", context: { address } });
  expect(decodeHeader(collected.paymentHeader.value).payload.authorization.to).toBe(address);
  expect((await pay()).body).toMatchObject({
    status: "approved",
    id: expect.not.stringMatching(collected.id),
  });
  expect((await pay(challengeFor())).body.status).toBe("queued");

  const { x402 } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
  const [pair] = (await x402.listPayees()).data;
  expect(pair).toMatchObject({ host: "api.example.com", address, confirmedBy: { name: reviewer.email } });
  await x402.removePayee(pair?.id ?? "");
  expect((await pay()).body.status).toBe("queued");

  const known = challengeFor();
  await x402.confirmPayee({ host: "https://api.example.com/docs", address: known.accepts[0]?.payTo ?? "" });
  expect((await pay(known)).body.status).toBe("approved");
});

test("the settings refuse a bad key and the wrong chain, keep secrets encrypted, and turn payments off", async () => {
  const { x402 } = new OutlayAdmin({ apiKey: outlay.adminKey, baseUrl: outlay.url });
  for (const key of ["abc", "0".repeat(64)])
    await expect(x402.setTreasury(key)).rejects.toMatchObject({ field: "privateKey" });
  await expect(x402.setNetwork("base", { rpcUrl: chain.rpcUrl })).rejects.toThrow(
    "serves chain 84532, and Base is chain 8453",
  );
  await expect(x402.setNetwork("base", { rpcUrl: (await startReceiver(() => 404)).url })).rejects.toThrow(
    "with status 404",
  );

  await x402.setNetwork(NETWORK, { rpcUrl: `${chain.rpcUrl}/?key=rpc-secret` });
  const stored = await Promise.all(
    ["x402_treasury", "x402_networks", "audit_records"].map((table) => outlay.sql(`SELECT * FROM ${table}`)),
  );
  expect(JSON.stringify([stored, await x402.getSettings(), outlay.output()])).not.toMatch(
    new RegExp(`rpc-secret|${chain.treasuryKey.slice(2)}`),
  );

  expect((await x402.removeTreasury()).treasuryAddress).toBeNull();
  const off = await (await outlay.createAgent()).post("/x402/payments", { challenge: challengeFor() });
  expect(off.body.error.message).toContain("is off until an admin sets a treasury key");
  expect((await x402.setTreasury(` ${chain.treasuryKey.slice(2).toUpperCase()}\n`)).treasuryAddress).toBe(
    chain.treasury,
  );
});

// It moves both clocks, so it comes last.
test("fault 2: a signature counts at once, and is freed only when it has run out and the chain says unused", async () => {
  const agent = await outlay.createAgent({ mandate: { totalLimit: "2" } });
  const pay = async () =>
    (await agent.post("/x402/payments", { challenge: challengeFor({ maxTimeoutSeconds: 300 }) })).body;
  const [late, unused] = [await pay(), await pay()];
  const check = (id: string, body?: object) => agent.post(`/x402/payments/${id}/check`, body);
  const read = async (id: string) => (await agent.get(`/decisions/${id}`)).body;
  expect((await pay()).reasons).toEqual(["total_limit_exceeded"]);
  expect(await agent.post(`/decisions/${late.id}/release`)).toMatchObject(refusal(403, "forbidden"));
  expect((await check(late.id)).body.state).toBe("held");

  // The seller answered 500, and settles anyway.
  const payment = decodeHeader(late.paymentHeader.value);
  const { transaction } = await chain.facilitator.settle(payment, payment.accepted);
  expect((await check(unused.id, { transaction })).body.state).toBe("held");
  await expect.poll(() => read(late.id)).toMatchObject({ state: "settled", context: { transaction } });

  await outlay.advanceClock(10 * 60 * 1000);
  expect((await check(unused.id)).body.state).toBe("held");

  await outlay.admin.delete(`/x402/networks/${NETWORK}`);
  await chain.client.increaseTime({ seconds: 10 * 60 });
  await chain.client.mine({ blocks: 1 });
  expect((await check(unused.id)).status).toBe(503);
  await outlay.advanceClock(60 * 60 * 1000);
  await expect
    .poll(() => read(unused.id))
    .toMatchObject({ state: "settled", warnings: ["settled_at_estimate"] });

  await chain.connect(outlay);
  await outlay.advanceClock(60 * 60 * 1000);
  await expect.poll(() => read(unused.id)).toMatchObject({ state: "released", warnings: [] });
  expect((await agent.get("/me")).body.remaining).toBe("1.00");
  await expectVerified(outlay);
}, 180_000);

import { strictEqual } from "node:assert";
import { IOU } from "../../lib/domain/x402-networks";
import { challengeFor, decodeHeader, newAddress } from "../support/chain";
import { makeHistory, succeed } from "../support/history";
import { connectMcp, newEntry } from "../support/mcp";
import { createMerchant } from "../support/merchants";
import type { Client, Outlay } from "../support";

/** A request and a hold that nobody answers, for the clock to close. */
export async function addForgottenPayments(outlay: Outlay) {
  const agent = await outlay.createAgent({ handle: "night-shift", mandate: { requireApprovalAbove: 5 } });
  await agent.pay(6);
  await succeed(agent.pay(2, { hold: true }));
  await succeed(agent.pay("0.000000001", { metadata: { note: "\\.\n\t\\N", nested: [1, null] } }));
}

/** Payments of every origin and state. `reviewer` is a signed-in person. */
export async function addSpending(outlay: Outlay, reviewer: Client) {
  const { buyer, queued, held, paid } = await makeHistory(outlay);
  const lead = await addDelegation(outlay, reviewer);
  const trade = await addTrade(outlay);
  await addAlerts(outlay);

  const leaver = await outlay.createAgent({ handle: "leaver", mandate: { requireApprovalAbove: 1 } });
  await leaver.pay(2);
  const receipt = (await succeed(outlay.admin.get(`/decisions/${paid}/receipt`))).body;
  return {
    buyer: { key: buyer.key, queued, held },
    receipt,
    lead,
    ...trade,
    leaver: { handle: leaver.handle, key: leaver.key },
  };
}

async function addDelegation(outlay: Outlay, reviewer: Client) {
  const { admin } = outlay;
  const mandate = {
    canDelegate: true,
    requireApprovalAbove: 5,
    requireTwoApprovalsAbove: 10,
    totalLimit: 100,
  };
  const lead = await outlay.createAgent({ handle: "lead", mandate });
  await succeed(
    admin.patch("/agents/lead/mandate", { dailyLimit: 60, blockedCounterparties: ["casino.example"] }),
  );
  const { key } = (await succeed(lead.post("/agents", { handle: "helper", mandate: { perCallLimit: 3 } })))
    .body;
  await succeed(outlay.as(key).post("/pay", { amount: 1, to: "search.example", purpose: "A search" }));

  const decide = async (amount: number) => (await lead.pay(amount)).body.id;
  const [claimed, halfApproved, cancelled] = [await decide(6), await decide(11), await decide(7)];
  await succeed(reviewer.post(`/decisions/${claimed}/approve`, { note: "Within the plan" }));
  await succeed(lead.post(`/decisions/${claimed}/claim`, { amount: 6, to: "vendor.example" }));
  await succeed(reviewer.post(`/decisions/${halfApproved}/approve`));
  await succeed(lead.post(`/decisions/${cancelled}/cancel`));
  await lead.pay(1, { to: "casino.example" });

  const request = {
    body: { amount: 2, to: "data.example", purpose: "A data set" },
    idempotencyKey: "order-1",
  };
  const { id } = (
    await succeed(lead.post("/pay", request.body, { "Idempotency-Key": request.idempotencyKey }))
  ).body;
  const rotated = await succeed(admin.post("/agents/lead/rotate-key", { graceSeconds: 3600 }));
  await succeed(admin.post("/agents/helper/pause"));
  const { remaining } = (await succeed(outlay.as(rotated.body.key).post("/pay", request.body))).body;
  return { key: rotated.body.key, keyInGrace: lead.key, remaining, repeatable: { ...request, id } };
}

/** The gateway, a merchant, x402 and the directory. */
async function addTrade(outlay: Outlay) {
  const { admin } = outlay;
  const agent = await outlay.createAgent({ handle: "trader", balance: 50 });
  const gateway = outlay.http(agent.key);
  await succeed(
    gateway.post("/gateway/openai/v1/responses", {
      model: "house-model",
      input: "Hello",
      max_output_tokens: 100,
    }),
  );

  const shop = await createMerchant(outlay, { handle: "shop", url: "https://shop.example" });
  await shop.prepay(agent, "2");
  const token = await shop.tokenFor(agent);
  await succeed(shop.charge(token, "0.25"));
  await succeed(shop.post(`/charges/${(await succeed(shop.charge(token, "0.10"))).body.id}/void`));
  await shop.charge(token, "9");
  await succeed(admin.post("/merchants/shop/payouts", { amount: "0.05", note: "First payout" }));

  const iou = challengeFor(
    { ...IOU, amount: "250000000", payTo: shop.account, extra: {} },
    "https://shop.example/report",
  );
  await succeed(agent.post("/x402/payments", { challenge: iou }));
  await succeed(admin.post("/x402/payees", { host: "api.example.com", address: newAddress() }));
  const signing = { challenge: challengeFor(), idempotencyKey: "report-1" };
  const signed = (
    await succeed(
      agent.post(
        "/x402/payments",
        { challenge: signing.challenge },
        { "Idempotency-Key": signing.idempotencyKey },
      ),
    )
  ).body;
  const header = signed.paymentHeader.value;

  await succeed(admin.patch("/directory/settings", { public: true, addPrice: "0.40" }));
  const mcp = await connectMcp(outlay, agent);
  const added = await mcp.call("directory_add", newEntry({ name: "Café Météo" }));
  strictEqual(added.isError, undefined, JSON.stringify(added));
  await succeed(agent.put(`/directory/entries/${added.entry.id}/like`));
  const { cookie } = await mcp.call("outlay_cookie");

  return {
    trader: { key: agent.key, cookie, token },
    merchantKey: shop.key,
    x402: { ...signing, header, treasury: decodeHeader(header).payload.authorization.from },
  };
}

async function addAlerts(outlay: Outlay) {
  const { admin } = outlay;
  const agent = await outlay.createAgent({ handle: "crawler", balance: 10, mandate: { dailyLimit: 10 } });
  await succeed(admin.patch("/agents/crawler/alert-rules", { lowBalancePercent: 25 }));
  await succeed(agent.pay("9.50"));
  await succeed(admin.post("/alerts/acknowledge", { agent: "crawler", type: "limit_threshold" }));
}

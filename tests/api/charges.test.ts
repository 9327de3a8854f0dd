import { beforeAll, describe, expect, test } from "vitest";
import { createUser, expectVerified, type Outlay, runVerify, startOutlay } from "../support";
import { createMerchant } from "../support/merchants";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay({ clock: "2027-03-10T09:00:00Z" });
});

async function setUp(mandate: object = {}, prepaid?: string) {
  const [shop, agent] = await Promise.all([
    createMerchant(outlay),
    outlay.createAgent({ mandate, balance: "5" }),
  ]);
  const prepayment = prepaid && (await shop.prepay(agent, prepaid));
  const ledger = async () => (await agent.get(`/agents/${agent.handle}/ledger`)).body;
  const edit = (rules: object) => outlay.admin.patch(`/agents/${agent.handle}/mandate`, rules);
  return { shop, agent, prepayment, ledger, edit, token: await shop.tokenFor(agent) };
}

describe("merchants", () => {
  test("a handle is taken once, in any spelling, and the directory's is reserved", async () => {
    const made = await outlay.admin.post("/merchants", { handle: " Merchant:Books " });
    expect(made).toMatchObject({ status: 201, body: { handle: "books", earnings: "0.00", prepaid: "0.00" } });
    expect((await outlay.admin.get("/merchants/merchant:BOOKS")).body.keyHint).toBe(made.body.key.slice(-4));
    for (const handle of ["BOOKS", "directory", "merchant:Directory"])
      expect((await outlay.admin.post("/merchants", { handle })).body.error.code).toBe("handle_taken");
    expect((await outlay.admin.post("/merchants/directory/rotate-key")).status).toBe(409);
    expect((await outlay.admin.get("/merchants?search=ook")).body.data).toMatchObject([{ handle: "books" }]);
  });

  test("a rotated key stops working, and each change is audited", async () => {
    const { shop, agent } = await setUp();
    await agent.pay("2", { to: shop.account });
    const { key } = (await outlay.admin.post(`/merchants/${shop.handle}/rotate-key`)).body;
    expect((await shop.get("/merchant")).status).toBe(401);
    expect((await outlay.as(key).get("/merchant")).body.earnings).toBe("2.00");

    const payOut = (amount: string, id: string) =>
      outlay.admin.post(
        `/merchants/${shop.handle}/payouts`,
        { amount, note: "Wire 17" },
        { "Idempotency-Key": id },
      );
    expect((await payOut("1.50", "a")).body.earnings).toBe("0.50");
    expect((await payOut("1.50", "a")).body.earnings).toBe("0.50");
    expect((await payOut("1.50", "b")).body.error.code).toBe("insufficient_funds");
    expect((await outlay.admin.get(`/merchants/${shop.handle}/payouts`)).body.data).toMatchObject([
      { amount: "1.50", note: "Wire 17" },
    ]);
    const audit = await outlay.sql("SELECT action FROM audit_records WHERE target = $1 ORDER BY id", [
      shop.account,
    ]);
    expect(audit.map(({ action }) => action)).toEqual([
      "merchant.created",
      "merchant.key_rotated",
      "merchant.paid_out",
    ]);
  });
});

describe("tokens", () => {
  test("a token is good for one merchant, and is no key", async () => {
    const { shop, agent, token } = await setUp({}, "1");
    const other = await createMerchant(outlay);
    expect((await shop.post("/tokens/introspect", { token })).body).toEqual({
      active: true,
      agent: agent.handle,
    });
    for (const bad of [token, `${token}x`, agent.key, "outlay_token_nonsense"]) {
      expect((await other.post("/tokens/introspect", { token: bad })).body).toEqual({
        active: false,
        agent: null,
      });
      expect((await other.charge(bad, "0.05")).body.error.code).toBe("invalid_token");
    }
    expect((await outlay.as(token).get("/me")).status).toBe(401);
    expect((await agent.post("/tokens", { merchant: "nobody" })).status).toBe(404);
  });

  test.each(["rotate-key", "revoke", "time"])("%s ends a token", async (end) => {
    const { shop, agent, token } = await setUp({}, "1");
    if (end === "time") await outlay.advanceClock(601_000);
    else await outlay.admin.post(`/agents/${agent.handle}/${end}`);
    expect((await shop.post("/tokens/introspect", { token })).body.active).toBe(false);
    expect((await shop.charge(token, "0.05")).body.error.code).toBe("invalid_token");
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "1.00" });
  });

  test("another site gets no token for a merchant that sells from a named one", async () => {
    const agent = await outlay.createAgent();
    const { handle: merchant } = await createMerchant(outlay, { url: "https://Shop.example/tools" });
    expect((await agent.post("/tokens", { merchant, url: "https://shop.example/mcp" })).status).toBe(200);
    expect((await agent.post("/tokens", { merchant, url: "https://other.example" })).status).toBe(403);
  });
});

describe("charges", () => {
  test("a prepayment counts once, each draw is in the ledger, and the remainder is kept", async () => {
    const { shop, agent, token, ledger } = await setUp({ dailyLimit: "1" });
    const charge = () => shop.charge(token, "0.20", { minimumPayment: "0.50" });
    const asked = await charge();
    expect(asked).toMatchObject({ status: 402, body: { paymentRequest: { amount: "0.50" } } });
    await agent.post(`/payment-requests/${asked.body.paymentRequest.id}/pay`);
    expect((await charge()).body.prepaidRemaining).toBe("0.30");
    expect((await charge()).body.prepaidRemaining).toBe("0.10");
    await agent.post(`/payment-requests/${(await charge()).body.paymentRequest.id}/pay`);
    // The daily limit is used up, and draws go on.
    const last = (await charge()).body;
    expect(last.prepaidRemaining).toBe("0.40");

    const { calls, ...totals } = await ledger();
    expect(totals).toMatchObject({ totalSpentToday: "1.00", remaining: "0.00", balance: "4.00" });
    expect(calls.map((call) => call.origin)).toEqual(["draw", "prepayment", "draw", "draw", "prepayment"]);
    expect((await outlay.admin.get(`/decisions/${last.id}/entries`)).body.data).toMatchObject([
      { kind: "draw", amount: "0.20", to: `${shop.account}/earnings` },
    ]);
    expect((await outlay.admin.get(`/spend/summary?agent=${agent.handle}`)).body.today.spent).toBe("1.00");
    expect(await shop.figures()).toEqual({ earnings: "0.60", prepaid: "0.40" });
  });

  test("a price above the minimum is asked for in full", async () => {
    const { shop, token } = await setUp();
    expect((await shop.charge(token, 2, { minimumPayment: 0.5 })).body.paymentRequest.amount).toBe("2.00");
  });

  test("over two processes, a burst shares one request, pays once and never overdraws", async () => {
    const { shop, agent, token, ledger } = await setUp();
    const replica = await outlay.replica();
    const burst = (key: string, path: string, body?: object) =>
      Promise.all(Array.from({ length: 30 }, (_, n) => (n % 2 ? replica : outlay).as(key).post(path, body)));
    const charge = { token, price: "0.05", minimumPayment: "0.50" };

    const ids = new Set(
      (await burst(shop.key, "/charges", charge)).map(({ body }) => body.paymentRequest.id),
    );
    expect(ids.size).toBe(1);
    const paid = await burst(agent.key, `/payment-requests/${[...ids].join()}/pay`);
    expect(new Set(paid.map(({ status, body }) => `${status} ${body.id}`)).size).toBe(1);
    const statuses = (await burst(shop.key, "/charges", charge)).map(({ status }) => status);
    expect(statuses.sort()).toEqual([...Array(10).fill(200), ...Array(20).fill(402)]);
    expect(await shop.figures()).toEqual({ earnings: "0.50", prepaid: "0.00" });
    expect((await ledger()).balance).toBe("4.50");
    await replica.stop();
  });

  test("a retried charge draws once, and a void gives it back once", async () => {
    const { shop, agent, token, prepayment } = await setUp({}, "1");
    const charge = () => shop.charge(token, "0.25", {}, { "Idempotency-Key": "call-1" });
    const { id } = (await charge()).body;
    expect((await charge()).body).toMatchObject({ id, prepaidRemaining: "0.75" });

    expect((await (await createMerchant(outlay)).post(`/charges/${id}/void`)).status).toBe(404);
    expect((await shop.post(`/charges/${prepayment.id}/void`)).status).toBe(404);
    expect((await agent.post(`/charges/${id}/void`)).status).toBe(403);
    for (const opened of [id, prepayment.id]) {
      expect((await agent.post(`/decisions/${opened}/release`)).status).toBe(403);
      expect((await agent.post(`/decisions/${opened}/settle`, { amount: 0 })).status).toBe(403);
    }
    for (let n = 0; n < 2; n++)
      expect((await shop.post(`/charges/${id}/void`)).body.prepaidRemaining).toBe("1.00");
    expect((await charge()).body.error.code).toBe("already_closed");
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "1.00" });
  });

  test.each([0, "0.00", -5, "NaN", "0x10", "", null, "1,250", "5 EUR", "9".repeat(30), {}])(
    "a price of %j is refused by name, and moves nothing",
    async (price) => {
      const { shop, token } = await setUp({}, "1");
      expect(await shop.charge(token, price)).toMatchObject({
        status: 400,
        body: { error: { field: "price" } },
      });
      expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "1.00" });
    },
  );

  test.each([
    ["per_call_limit_exceeded", { perCallLimit: "0.04" }],
    ["mandate_expired", { expiresAt: "2027-01-01" }],
    ["counterparty_not_allowed", { allowedCounterparties: [] }],
    ["agent_paused", undefined],
  ])("a draw stops with %s", async (reason, rules) => {
    const { shop, agent, token, edit } = await setUp({}, "1");
    const changed = await (rules ? edit(rules) : outlay.admin.post(`/agents/${agent.handle}/pause`));
    expect(changed.status).toBe(200);
    const { status, body } = await shop.charge(token, "0.05");
    expect([status, body.error.code]).toEqual([403, "charge_refused"]);
    expect((await agent.get(`/decisions/${body.error.decisionId}`)).body.reasons).toEqual([reason]);
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "1.00" });
  });

  test("a merchant takes nothing beyond maxPrice, the prepaid balance or the terms agreed", async () => {
    const { shop, agent, token, ledger } = await setUp({}, "1");
    const capped = await shop.tokenFor(agent, { maxPrice: "0.10" });
    expect((await shop.charge(capped, "0.11")).body.error.code).toBe("charge_refused");
    expect((await shop.charge(capped, "0.10")).status).toBe(200);

    const pay = `/payment-requests/${(await shop.charge(token, "3")).body.paymentRequest.id}/pay`;
    expect((await shop.post(pay)).status).toBe(403);
    expect((await (await outlay.createAgent()).post(pay)).status).toBe(404);
    expect((await agent.post(pay, { amount: "0.03" })).body.error.code).toBe("claim_mismatch");
    expect((await agent.post(pay, { to: "merchant:other" })).body.error.code).toBe("claim_mismatch");
    await outlay.advanceClock(61 * 60 * 1000);
    expect((await agent.post(pay)).body.error.code).toBe("already_closed");
    expect((await ledger()).balance).toBe("4.00");
  });
});

describe("prepayments", () => {
  test("a queued prepayment covers nothing until it is approved", async () => {
    const { shop, agent, token, prepayment } = await setUp({ requireApprovalAbove: "0.10" }, "1");
    expect(prepayment.status).toBe("queued");
    const { paymentRequest } = (await shop.charge(token, "1")).body;
    expect((await agent.post(`/payment-requests/${paymentRequest.id}/pay`)).body.id).toBe(prepayment.id);
    await (await createUser(outlay, "reviewer")).post(`/decisions/${prepayment.id}/approve`);
    expect((await shop.charge(token, "0.60")).body.prepaidRemaining).toBe("0.40");
  });

  test("one that did not fit can be paid later, but a reviewer's no is final", async () => {
    const { agent, prepayment, edit } = await setUp(
      { dailyLimit: "0.50", requireApprovalAbove: "0.10" },
      "1",
    );
    expect(prepayment.reasons).toEqual(["daily_limit_exceeded"]);
    await edit({ dailyLimit: "2" });
    const pay = () => agent.post(`/payment-requests/${prepayment.context.paymentRequestId}/pay`);
    const { id } = (await pay()).body;
    await outlay.admin.post(`/decisions/${id}/reject`);
    expect(await pay()).toMatchObject({ status: 402, body: { id, reasons: ["rejected_by_reviewer"] } });
  });

  test("a merchant that has left the allowed list draws again only after a review", async () => {
    const { shop, token, agent, edit } = await setUp({}, "1");
    await edit({ allowedCounterparties: [], reviewUnlistedCounterparties: true });
    const asked = (await shop.charge(token, "0.05")).body.paymentRequest;
    const queued = (await agent.post(`/payment-requests/${asked.id}/pay`)).body;
    await outlay.admin.post(`/decisions/${queued.id}/approve`);
    expect((await shop.charge(token, "0.05")).body.prepaidRemaining).toBe("1.00");
  });

  test("an unused balance is refunded across prepayments, and never more than was paid", async () => {
    const { shop, agent, token, prepayment, ledger } = await setUp({}, "1");
    const draw = (await shop.charge(token, "0.30")).body;
    await shop.prepay(agent, "2");
    const refund = (body: object, id: string) =>
      outlay.admin.post(
        `/merchants/${shop.handle}/refunds`,
        { agent: agent.handle, ...body },
        { "Idempotency-Key": id },
      );
    expect((await refund({ amount: "2.71" }, "r1")).body.error.field).toBe("amount");
    for (let n = 0; n < 2; n++)
      expect((await refund({}, "r2")).body).toMatchObject({ refunded: "2.70", balance: "0.00" });
    expect(await ledger()).toMatchObject({ totalSpentToday: "0.30", balance: "4.70" });
    expect((await outlay.admin.post(`/decisions/${prepayment.id}/refund`)).status).toBe(409);

    await outlay.admin.post(`/decisions/${draw.id}/refund`);
    expect((await agent.get("/prepaid-balances")).body.data).toEqual([
      { merchant: shop.handle, agent: agent.handle, balance: "0.30" },
    ]);
    expect((await outlay.admin.post(`/decisions/${prepayment.id}/refund`)).body.state).toBe("refunded");
    expect(await ledger()).toMatchObject({ totalSpentToday: "0.00", balance: "5.00" });
    expect(await shop.figures()).toEqual({ earnings: "0.00", prepaid: "0.00" });
  });
});

test("the export and the backtest count a prepayment once, and its draws not at all", async () => {
  const { shop, agent, token } = await setUp({}, "1");
  await shop.charge(token, "0.30");
  const csv: string = (await outlay.admin.get(`/decisions/export?agent=${agent.handle}`)).body;
  const [heading = [], ...rows] = csv
    .trim()
    .split("\r\n")
    .map((line) => line.split(","));
  expect(rows.map((row) => row[heading.indexOf("spent")])).toEqual(["0.00", "1.00"]);
  const backtest = await outlay.admin.post(`/agents/${agent.handle}/backtest`, {
    mandate: { totalLimit: "1" },
  });
  expect(backtest.body).toMatchObject({ approved: 1, rejected: 0 });
});

test("outlay verify rebuilds every prepaid balance, and finds one that was changed", async () => {
  const { shop, agent } = await setUp({}, "1");
  await expectVerified(outlay);
  const name = `prepaid:${shop.handle}:${agent.handle}`;
  await outlay.sql("UPDATE accounts SET balance = balance + 1 WHERE name = $1", [name]);
  expect(JSON.stringify((await runVerify(outlay)).problems)).toContain(`${name}/balance`);
}, 120_000);

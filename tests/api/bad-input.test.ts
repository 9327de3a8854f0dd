import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { refusal, startOutlay, tally, times } from "../support";

let outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

const payment = { amount: 1, to: "openai", purpose: "Café" };
const json = (fields = {}) => JSON.stringify({ ...payment, ...fields });

describe("a bad payment", () => {
  let agent;
  beforeAll(async () => {
    agent = await outlay.createAgent({ balance: 10 });
  });
  afterAll(async () => {
    expect((await agent.get(`/agents/${agent.handle}/ledger`)).body).toMatchObject({
      balance: "10.00",
      calls: [],
    });
  });

  test.each([
    ...[-5, "NaN", "0x10", "", "9".repeat(30), 10_000_001, null, true, [1], "1,250", "€5"].map((amount) => [
      { amount },
      "amount",
    ]),
    [{ amount: undefined, ammount: 1 }, "ammount"],
    [{ to: " " }, "to"],
    [{ to: "open\u200bai" }, "to"],
    [{ to: "a".repeat(201) }, "to"],
    [{ purpose: undefined }, "purpose"],
    [{ purpose: 7 }, "purpose"],
    [{ purpose: "a\0b" }, "purpose"],
    [{ purpose: "a".repeat(2001) }, "purpose"],
    [{ hold: "yes" }, "hold"],
    [{ metadata: [] }, "metadata"],
    [{ metadata: { note: { "a\0": 1 } } }, "metadata.note"],
  ])("%j names its field", async (fields, field) => {
    const answer = await agent.post("/pay", json(fields));
    expect(answer).toMatchObject(refusal(400, "invalid_request", field));
    expect(answer.body.error.message).toMatch(new RegExp(`^${field} .+\\.$`));
    expect(answer.body.error.requestId).toMatch(/^req_/);
  });

  test.each([
    ["cut-off JSON", json().slice(0, -5), "not valid JSON"],
    ["null", "null", "must be a JSON object"],
    ["a list", "[]", "must be a JSON object"],
    ["no body", "", "amount is required"],
    ["a prototype", `{"__proto__":{"hold":true},${json().slice(1)}`, "__proto__ is not a known field"],
    ["deep nesting", `{"metadata":${'{"a":'.repeat(5000)}1${"}".repeat(5001)}`, "nested"],
    ["bytes that are not UTF-8", Buffer.from(json(), "latin1"), "not valid UTF-8"],
  ])("with %s says so", async (_, body, cause) => {
    const answer = await agent.post("/pay", body);
    expect(answer).toMatchObject(refusal(400, "invalid_request"));
    expect(answer.body.error.message).toContain(cause);
  });

  test("that is too large is a 413, with a length or in chunks", async () => {
    const body = json({ metadata: { padding: "x".repeat(70_000) } });
    expect(await agent.post("/pay", body)).toMatchObject(refusal(413, "too_large"));

    const headers = { authorization: `Bearer ${agent.key}` };
    const chunked = { method: "POST", headers, body: new Blob([body]).stream(), duplex: "half" };
    expect((await fetch(`${outlay.url}/api/v1/pay`, chunked)).status).toBe(413);
  });

  test("with a bad key or header says which", async () => {
    expect(await outlay.as().post("/pay", payment)).toMatchObject(refusal(401, "invalid_key"));
    expect(await outlay.as(`${agent.key}0`).post("/pay", payment)).toMatchObject(refusal(401, "invalid_key"));
    expect(await agent.pay(1, {}, { "Idempotency-Key": "" })).toMatchObject(
      refusal(400, "invalid_request", "Idempotency-Key"),
    );
  });
});

test.each([
  ["a byte-order mark", `\ufeff${json()}`, {}],
  ["UTF-16", Buffer.from(`\ufeff${json()}`, "utf16le"), {}],
  [
    "a declared code page",
    Buffer.from(json(), "latin1"),
    { "content-type": "application/json; charset=windows-1252" },
  ],
  ["curl's default content type", json(), { "content-type": "application/x-www-form-urlencoded" }],
  ["nulls for optional fields", json({ runId: null, hold: null, metadata: null }), {}],
])("a payment with %s just works", async (_, body, headers) => {
  const agent = await outlay.createAgent();
  expect(await agent.post("/pay", body, headers)).toMatchObject({ status: 200, body: { purpose: "Café" } });
});

test.each([
  ["half an emoji", "Rocket \ud83d", "Rocket \ufffd"],
  ["2,000 emoji", "🚀".repeat(2000), "🚀".repeat(2000)],
  ["SQL and markup", "'); DROP TABLE decisions; -- <b>\\u0000", "'); DROP TABLE decisions; -- <b>\\u0000"],
])("a purpose with %s is stored as text", async (_, purpose, stored) => {
  const agent = await outlay.createAgent();
  const { id } = (await agent.pay(1, { purpose, metadata: { purpose } })).body;
  expect((await agent.get(`/decisions/${id}`)).body).toMatchObject({
    purpose: stored,
    metadata: { purpose: stored },
  });
});

test.each([
  [{ handle: "two words" }, "handle"],
  [{ handle: "../x" }, "handle"],
  [{ mandate: { dailylimit: 5 } }, "mandate.dailylimit"],
  [{ mandate: { dailyLimit: "" } }, "mandate.dailyLimit"],
  [{ mandate: { timeZone: "Mars/Olympus" } }, "mandate.timeZone"],
  [{ mandate: { expiresAt: "2027-02-30T00:00:00Z" } }, "mandate.expiresAt"],
  [{ mandate: { holdTimeoutSeconds: 0 } }, "mandate.holdTimeoutSeconds"],
  [{ mandate: { allowedCounterparties: [1] } }, "mandate.allowedCounterparties"],
  [{ balance: -1 }, "balance"],
  [{ parent: "nobody" }, "parent"],
])("a new agent with %j names its field, and is not created", async (fields, field) => {
  expect(await outlay.admin.post("/agents", { handle: "never", ...fields })).toMatchObject(
    refusal(400, "invalid_request", field),
  );
  expect((await outlay.admin.get("/agents/never")).status).toBe(404);
});

test.each([
  ["limit=201", "limit"],
  ["limit=ten", "limit"],
  ["cursor=x", "cursor"],
  ["status=paid", "status"],
  ["staus=queued", "staus"],
  ["search=%00", "search"],
  ["to=a&to=b", "to"],
])("the query %s names its field", async (query, field) => {
  expect(await outlay.admin.get(`/decisions?${query}`)).toMatchObject(refusal(400, "invalid_request", field));
});

test("a key that passes the rate limit gets a 429, and other keys do not", async () => {
  const limited = await outlay.replica({ OUTLAY_RATE_LIMIT: "1" });
  const [busy, quiet] = await times(2, () => outlay.createAgent());
  const answers = await times(50, () => limited.as(busy.key).post("/pay", payment));

  expect(Object.keys(tally(answers)).sort()).toEqual(["approved", "rate_limited"]);
  expect(answers.find(({ status }) => status === 429).headers.get("retry-after")).toBe("1");
  expect((await limited.as(quiet.key).post("/pay", payment)).status).toBe(200);
});

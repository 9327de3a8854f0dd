import { beforeAll, expect, test } from "vitest";
import { refusal, startOutlay, times } from "../support";

let outlay;
let replica;
beforeAll(async () => {
  outlay = await startOutlay();
  replica = await outlay.replica();
});

const keyed = (key) => ({ "Idempotency-Key": key });
const either = (index) => (index % 2 ? outlay : replica);

test("ten retries at once, over two processes, make one decision and one charge", async () => {
  const agent = await outlay.createAgent({ balance: 10 });
  const payment = { amount: 1, to: "openai", purpose: "Once" };
  const answers = await times(10, (index) => either(index).as(agent.key).post("/pay", payment, keyed("k")));

  expect(new Set(answers.map(({ status, body }) => `${status} ${body.id}`))).toEqual(
    new Set([`200 ${answers[0].body.id}`]),
  );
  expect((await agent.get(`/agents/${agent.handle}/ledger`)).body).toMatchObject({
    balance: "9.00",
    calls: [{}],
  });
});

test("the same payment in another spelling is a retry, and another payment is a conflict", async () => {
  const [agent, other] = [await outlay.createAgent(), await outlay.createAgent()];
  const { id } = (await agent.pay(1.5, { metadata: { a: 1, b: 2 } }, keyed("k"))).body;

  expect((await agent.pay("1.50", { hold: false, metadata: { b: 2, a: 1 } }, keyed("k"))).body.id).toBe(id);
  expect(await agent.pay(2, { metadata: { a: 1, b: 2 } }, keyed("k"))).toMatchObject(
    refusal(409, "idempotency_conflict"),
  );
  expect((await other.pay(2, {}, keyed("k"))).status).toBe(200);
});

test("a retry gives the decision as it stands now, until its approval is void", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 1 } });
  const retry = () => agent.pay(5, { hold: true }, keyed("k"));
  const { id } = (await retry()).body;
  expect((await retry()).status).toBe(402);

  await outlay.admin.post(`/decisions/${id}/approve`);
  expect(await retry()).toMatchObject({ status: 200, body: { id } });
  await agent.post(`/decisions/${id}/release`);
  expect(await retry()).toMatchObject(refusal(409, "already_closed"));
});

test("every other POST that moves money is safe to retry", async () => {
  const created = await times(2, () =>
    outlay.admin.post("/agents", { handle: "funded", mandate: {}, balance: 5 }, keyed("new")),
  );
  expect(created.map(({ status }) => status)).toEqual([201, 201]);
  const agent = outlay.as(created[1].body.key);
  const { id } = (await agent.post("/pay", { amount: 4, to: "a", purpose: "Held", hold: true })).body;

  const steps = [
    [outlay.adminKey, "/agents/funded/top-ups", { amount: 10 }],
    [outlay.adminKey, "/agents/funded/withdrawals", { amount: 2 }],
    [created[0].body.key, `/decisions/${id}/claim`, { amount: 4, to: "a" }],
    [created[0].body.key, `/decisions/${id}/settle`, { amount: 3 }],
    [outlay.adminKey, `/decisions/${id}/refund`, { amount: 1 }],
  ];
  for (const [key, path, body] of steps) {
    const answers = await times(4, (index) => either(index).as(key).post(path, body, keyed(path)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  }
  expect((await agent.get("/me")).body.balance).toBe("11.00");
});

test("one key used for two agents at once tops up only one", async () => {
  const agents = await times(2, () => outlay.createAgent({ balance: 0 }));
  const answers = await times(2, (index) =>
    either(index).admin.post(`/agents/${agents[index].handle}/top-ups`, { amount: 1 }, keyed("shared")),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
});

import { strictEqual } from "node:assert";
import type { Outlay } from "./outlay";

export async function succeed<Answer extends { status: number; body: unknown }>(request: Promise<Answer>) {
  const answer = await request;
  strictEqual(answer.status < 300, true, JSON.stringify(answer.body));
  return answer;
}

/** Moves money in every way that an agent and an admin can: the team "lab" over "buyer", and "seller". */
export async function makeHistory(outlay: Outlay) {
  const { admin } = outlay;
  await outlay.createAgent({
    handle: "lab",
    team: true,
    balance: 100,
    mandate: { timeZone: "Asia/Kathmandu" },
  });
  const buyer = await outlay.createAgent({
    handle: "buyer",
    parent: "lab",
    mandate: { perCallLimit: 50, requireApprovalAbove: 10 },
  });
  const seller = await outlay.createAgent({ handle: "seller", mandate: { spendEarnings: true }, balance: 1 });
  const pay = async (amount: number, rest = {}): Promise<string> => (await buyer.pay(amount, rest)).body.id;

  const paid = await pay(1.25, { runId: "nightly", purpose: 'Café "crème" \\ 🧾\nand a second line' });
  const rejected = await pay(60);
  const [queued, approved, declined] = [await pay(11), await pay(12), await pay(13)];
  await succeed(admin.post(`/decisions/${approved}/approve`, { note: "Agreed" }));
  await succeed(admin.post(`/decisions/${declined}/reject`));

  const hold = () => pay(2, { hold: true, runId: "nightly" });
  const [held, under, over, released] = [await hold(), await hold(), await hold(), await hold()];
  await succeed(buyer.post(`/decisions/${under}/settle`, { amount: 0.003 }));
  await succeed(buyer.post(`/decisions/${over}/settle`, { amount: 3 }));
  await succeed(buyer.post(`/decisions/${released}/release`));

  const refunded = await pay(8, { to: "agent:seller" });
  await succeed(seller.pay(2));
  await succeed(admin.post(`/decisions/${refunded}/refund`, { amount: 3 }));
  await succeed(admin.post("/agents/seller/top-ups", { amount: 2, fromEarnings: true }));
  await succeed(admin.post("/agents/lab/withdrawals", { amount: 5 }));
  await pay(0);
  return { buyer, seller, paid, rejected, queued, approved, held, refunded };
}

export type History = Awaited<ReturnType<typeof makeHistory>>;

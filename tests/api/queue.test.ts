import { expect, test } from "vitest";
import { startOutlay } from "../support";

test("the queue pages oldest first, with the room left now and past payments", async () => {
  const outlay = await startOutlay();
  await outlay.createAgent({ handle: "team", team: true, mandate: { totalLimit: 100 } });
  const member = await outlay.createAgent({
    parent: "team",
    mandate: { requireApprovalAbove: 10, perRunLimit: 70 },
  });
  const unlimited = await outlay.createAgent({ mandate: { requireApprovalAbove: 0 } });

  const inRun = await member.pay(20, { to: "openai", runId: "nightly" });
  const answered = await unlimited.pay(1);
  const unbounded = await unlimited.pay("0.004", { to: "openai" });
  const inTeam = await member.pay(40, { to: "stripe", runId: "other" });
  await member.pay(5, { to: "openai" });
  await outlay.admin.post(`/decisions/${answered.body.id}/reject`);

  const first = (await outlay.admin.get("/queue?limit=2")).body;
  expect(first).toMatchObject({
    count: 3,
    total: "60.004",
    data: [
      { decision: { id: inRun.body.id }, roomLeft: "35.00", pastPayments: { count: 1, spent: "5.00" } },
      { decision: { id: unbounded.body.id }, roomLeft: null, pastPayments: { count: 0, spent: "0.00" } },
    ],
  });
  expect((await outlay.admin.get(`/queue?limit=2&cursor=${first.nextCursor}`)).body).toMatchObject({
    data: [{ decision: { id: inTeam.body.id }, roomLeft: "30.00" }],
    nextCursor: null,
  });
  expect((await member.get("/queue")).status).toBe(403);
});

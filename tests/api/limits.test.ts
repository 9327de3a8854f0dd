import { beforeAll, describe, expect, test } from "vitest";
import { startOutlay } from "../support";

let outlay;
beforeAll(async () => {
  // The server's own zone must change nothing.
  outlay = await startOutlay({ env: { TZ: "America/Los_Angeles" } });
});

const statusOf = async (paying) => (await paying).body.status;
const edit = (agent, mandate) => outlay.admin.patch(`/agents/${agent.handle}/mandate`, mandate);

describe("limits", () => {
  beforeAll(() => outlay.freezeClock("2027-03-10T12:00:00Z"));

  test.each([
    ["perCallLimit", "per_call_limit_exceeded"],
    ["perRunLimit", "run_limit_exceeded"],
    ["hourlyLimit", "hourly_limit_exceeded"],
    ["dailyLimit", "daily_limit_exceeded"],
    ["weeklyLimit", "weekly_limit_exceeded"],
    ["monthlyLimit", "monthly_limit_exceeded"],
    ["totalLimit", "total_limit_exceeded"],
  ])("%s allows nothing at 0, exactly its amount at 2, and anything at null", async (limit, reason) => {
    const agent = await outlay.createAgent({ mandate: { [limit]: 0 } });
    expect((await agent.pay(0.01)).body.reasons).toEqual([reason]);

    await edit(agent, { [limit]: 2 });
    expect((await agent.pay("2.000000001")).body.reasons).toEqual([reason]);
    expect(await statusOf(agent.pay(2))).toBe("approved");

    await edit(agent, { [limit]: null });
    expect(await statusOf(agent.pay(10_000_000))).toBe("approved");
  });

  test("an amount equal to the threshold needs no review, and an empty allowed list allows none", async () => {
    const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 10 } });
    expect(await statusOf(agent.pay(10))).toBe("approved");
    expect(await statusOf(agent.pay("10.000000001"))).toBe("queued");
    await edit(agent, { allowedCounterparties: [] });
    expect(await statusOf(agent.pay(1))).toBe("rejected");
  });

  test("sums do not drift", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 0.3 } });
    expect(await statusOf(agent.pay(0.1))).toBe("approved");
    expect((await agent.pay(0.2)).body).toMatchObject({ status: "approved", remaining: "0.00" });
    expect(await statusOf(agent.pay(0.000001))).toBe("rejected");
  });

  test("fractions of a cent stay visible in a rejection", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 0.0032 } });
    await agent.pay(0.003);
    const [detail] = (await agent.pay(0.001)).body.details;
    expect(detail).toMatchObject({ limit: "0.0032", spent: "0.003", remaining: "0.0002" });
    expect(detail.message).toMatch(/\$0\.001 .*\$0\.0032.*\$0\.003 .*\$0\.0002 /);
  });

  test("queued spend counts", async () => {
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 100, requireApprovalAbove: 50 } });
    expect(await statusOf(agent.pay(60))).toBe("queued");
    expect((await agent.pay(60)).body.reasons).toEqual(["daily_limit_exceeded"]);
  });

  test("a limit added later sees what was already spent, after a new key too", async () => {
    const agent = await outlay.createAgent();
    await agent.pay(8, { runId: "nightly" });
    await edit(agent, { dailyLimit: 10, perRunLimit: 9 });
    const { key } = (await outlay.admin.post(`/agents/${agent.handle}/rotate-key`)).body;

    const { body } = await outlay
      .as(key)
      .post("/pay", { amount: 3, to: "x", purpose: "More", runId: "nightly" });
    expect(body.reasons).toEqual(["run_limit_exceeded", "daily_limit_exceeded"]);
  });

  test("a run is named in the body or the header", async () => {
    const agent = await outlay.createAgent({ mandate: { perRunLimit: 10 } });
    await agent.pay(6, { runId: "café" });
    const header = { "Outlay-Run-Id": Buffer.from("café").toString("latin1") };
    expect((await agent.pay(6, {}, header)).body).toMatchObject({ status: "rejected", runId: "café" });
    expect((await agent.get("/me", header)).body.remaining).toBe("4.00");
    expect(await statusOf(agent.pay(6, { runId: "other" }))).toBe("approved");
    expect((await agent.pay(1, { runId: "other" }, header)).body.error.field).toBe("runId");
  });

  test("totals pass 64 bits of nano-dollars without overflowing", async () => {
    const agent = await outlay.createAgent({ balance: 1e9 });
    for (let count = 0; count < 10; count++)
      await outlay.admin.post(`/agents/${agent.handle}/top-ups`, { amount: 1e9 });
    expect((await agent.pay("9999999.999999999")).body.balance).toBe("10990000000.000000001");
  });
});

describe("resets", () => {
  test.each([
    ["dailyLimit", "Asia/Tokyo", "2027-04-01T15:00:00Z", "2027-04-02T15:00:00Z"],
    ["dailyLimit", "Europe/Amsterdam", "2028-03-25T23:00:00Z", "2028-03-26T22:00:00Z"],
    ["dailyLimit", "Europe/Amsterdam", "2028-10-28T22:00:00Z", "2028-10-29T23:00:00Z"],
    ["hourlyLimit", "Asia/Kolkata", "2028-11-01T10:30:00Z", "2028-11-01T11:30:00Z"],
    ["weeklyLimit", "UTC", "2028-11-06T00:00:00Z", "2028-11-13T00:00:00Z"],
    ["monthlyLimit", "America/New_York", "2028-12-01T05:00:00Z", "2029-01-01T05:00:00Z"],
    ["perRunLimit", "UTC", "2029-01-02T00:00:00Z", "2029-01-03T00:00:00Z"],
  ])("%s in %s lasts from %s to %s", async (limit, timeZone, start, end) => {
    await outlay.freezeClock(start);
    const agent = await outlay.createAgent({ mandate: { [limit]: 10, timeZone } });
    await agent.pay(10);

    await outlay.freezeClock(new Date(Date.parse(end) - 1000).toISOString());
    expect((await agent.pay(1)).body.details[0].resetsAt).toBe(new Date(end).toISOString());
    await outlay.freezeClock(end);
    expect(await statusOf(agent.pay(10))).toBe("approved");
  });

  test("a change of time zone does not end today early", async () => {
    await outlay.freezeClock("2029-02-01T12:00:00Z");
    const agent = await outlay.createAgent({ mandate: { dailyLimit: 10 } });
    await agent.pay(10);
    await edit(agent, { timeZone: "asia/tokyo" });

    await outlay.freezeClock("2029-02-01T16:00:00Z");
    expect(await statusOf(agent.pay(1))).toBe("rejected");
    await outlay.freezeClock("2029-02-02T00:00:00Z");
    await agent.pay(10);
    expect((await agent.pay(1)).body.details[0].resetsAt).toBe("2029-02-02T15:00:00.000Z");
  });

  test("a restart forgives nothing, and a day that ends while the server is off still resets", async () => {
    await outlay.freezeClock("2029-03-01T12:00:00Z");
    const agent = await outlay.createAgent({ mandate: { hourlyLimit: 10, dailyLimit: 10 } });
    await agent.pay(10);
    await outlay.restart();
    expect(await statusOf(agent.pay(1))).toBe("rejected");

    await outlay.stop();
    await outlay.advanceClock(25 * 3_600_000);
    await outlay.restart();
    expect(await statusOf(agent.pay(10))).toBe("approved");
  });
});

import { ApiError, ConnectionError, verifyWebhook } from "@outlay/sdk";
import { Webhook } from "standardwebhooks";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parseRetryAfterMs, retryDelayMs } from "@/sdk/typescript/src/core/retry";

afterEach(() => vi.useRealTimers());

describe("backoff", () => {
  test("doubles with jitter, up to a ceiling", () => {
    for (const [retries, ceilingMs] of [
      [0, 250],
      [1, 500],
      [2, 1000],
      [30, 8000],
    ]) {
      const delayMs = retryDelayMs(new ConnectionError("Lost"), retries, true);
      expect(delayMs).toBeGreaterThanOrEqual(ceilingMs / 2);
      expect(delayMs).toBeLessThanOrEqual(ceilingMs);
    }
  });

  test("gives way to Retry-After, in seconds or as a date", () => {
    vi.setSystemTime("2027-01-01T00:00:00Z");
    const headers = ["7", "Fri, 01 Jan 2027 00:00:09 GMT", "-1", "soon", ""];
    expect(headers.map(parseRetryAfterMs)).toEqual([7000, 9000, 0, undefined, undefined]);
    const busy = new ApiError({ status: 503, code: "unavailable", message: "", retryAfterMs: 7000 });
    expect(retryDelayMs(busy, 0, true)).toBe(7000);
  });
});

describe("verifyWebhook, against the reference signer", () => {
  const secret = `whsec_${btoa("a secret of thirty-two characters")}`;
  const body = '{"type":"agent.paused","data":{"note":"☕"}}';
  const signed = (at = new Date()) => ({
    "Webhook-Id": "evt_1",
    "Webhook-Timestamp": String(Math.floor(at.getTime() / 1000)),
    "Webhook-Signature": `v1,b2xk ${new Webhook(secret).sign("evt_1", at, body)}`,
  });

  test("takes text or bytes, either kind of headers, and any one of several signatures", async () => {
    expect((await verifyWebhook({ body, headers: signed(), secret })).type).toBe("agent.paused");
    const asBytes = { body: Buffer.from(body), headers: new Headers(signed()), secret: `${secret}\n` };
    expect((await verifyWebhook(asBytes)).type).toBe("agent.paused");
  });

  test.each([
    ["No signature", { body: `${body} ` }],
    ["No signature", { secret: "whsec_b3RoZXI=" }],
    ["No signature", { headers: { ...signed(), "Webhook-Id": "evt_2" } }],
    ["not a whsec_", { secret: "" }],
    ["not parsed JSON", { body: {} }],
    ["header is missing", { headers: {} }],
    ["timestamp", { headers: signed(new Date(0)) }],
    ["timestamp", { headers: signed(new Date("2999-01-01")) }],
    ["timestamp", { headers: { ...signed(), "Webhook-Timestamp": "now" } }],
  ])("refuses with %s: %j", async (message, change) => {
    await expect(verifyWebhook({ body, headers: signed(), secret, ...change })).rejects.toThrow(message);
  });
});

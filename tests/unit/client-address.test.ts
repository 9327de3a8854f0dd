import { expect, test } from "vitest";
import { stampClientAddress } from "@/lib/server/client-address";

function stamp(headers: Record<string, string>, trustedProxies: number) {
  const request = {
    socket: { remoteAddress: "::ffff:192.0.2.1" },
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    rawHeaders: Object.entries(headers).flat(),
  };
  stampClientAddress(request as never, trustedProxies);
  return request;
}

test("discards an address that the caller claims", () => {
  const request = stamp({ "X-Outlay-Client-Address": "203.0.113.9", Accept: "*/*" }, 0);
  expect(request.headers["x-outlay-client-address"]).toBe("192.0.2.1");
  expect(request.rawHeaders).toEqual(["Accept", "*/*", "x-outlay-client-address", "192.0.2.1"]);
});

test.each([
  [0, "203.0.113.9", "192.0.2.1"],
  [1, "203.0.113.9, 198.51.100.2", "198.51.100.2"],
  [2, "203.0.113.9, 198.51.100.2, 10.0.0.1", "198.51.100.2"],
  [1, "198.51.100.2:4711", "198.51.100.2"],
  [1, "[2001:db8::1]:4711", "2001:db8::1"],
  [1, "unknown", "192.0.2.1"],
])("with %i trusted proxies, reads %s as %s", (trustedProxies, forwarded, expected) => {
  expect(stamp({ "X-Forwarded-For": forwarded }, trustedProxies).headers["x-outlay-client-address"]).toBe(
    expected,
  );
});

import { describe, expect, test } from "vitest";
import { addressRefusal } from "@/lib/platform/address-guard";
import { guardLookup } from "@/lib/platform/outbound-http";

// Nothing here opens a socket or asks a resolver.
describe("addressRefusal", () => {
  test.each(["1.2.3.4", "172.32.0.1", "2a00:1::1", "::ffff:1.2.3.4", "64:ff9b::102:304"])(
    "allows %s",
    (address) => {
      expect(addressRefusal(address, false)).toBeUndefined();
    },
  );

  test.each([
    "127.0.0.1",
    "127.9.9.9",
    "10.0.0.1",
    "172.16.0.1",
    "192.168.1.1",
    "100.64.0.1",
    "::1",
    "fd12::1",
    "::ffff:127.0.0.1",
    "::ffff:a00:1",
    "64:ff9b::7f00:1",
    "2002:c0a8:101::",
  ])("allows %s only with OUTLAY_ALLOW_PRIVATE_URLS", (address) => {
    expect(addressRefusal(address, false)).toContain("OUTLAY_ALLOW_PRIVATE_URLS");
    expect(addressRefusal(address, true)).toBeUndefined();
  });

  test.each([
    "169.254.1.1",
    "fe80::1",
    "::ffff:169.254.1.1",
    "64:ff9b::a9fe:101",
    "fd00:ec2:0:0:0:0:0:254",
    "0.0.0.0",
    "::",
    "224.0.0.1",
    "255.255.255.255",
    "ff02::1",
    "::7f00:1",
  ])("never allows %s", (address) => {
    expect(addressRefusal(address, true)).toContain("never calls");
  });
});

describe("guardLookup", () => {
  function lookUp(answers: string[], options: object) {
    const resolver = (_name, _options, callback) =>
      callback(
        null,
        answers.map((address) => ({ address, family: 4 })),
      );
    return new Promise((resolve, reject) =>
      guardLookup(resolver as never, false)("hooks.example.com", options, (error, found) =>
        error ? reject(error) : resolve(found),
      ),
    );
  }

  test("refuses a name if any of its addresses is private", async () => {
    await expect(lookUp(["1.2.3.4", "10.0.0.1"], { all: true })).rejects.toMatchObject({
      kind: "refused",
      message: expect.stringContaining("hooks.example.com: 10.0.0.1 is a private"),
    });
  });

  test("hands the socket the addresses that it checked", async () => {
    expect(await lookUp(["1.2.3.4"], { all: true })).toEqual([{ address: "1.2.3.4", family: 4 }]);
    expect(await lookUp(["1.2.3.4"], {})).toBe("1.2.3.4");
  });
});

import { expect, test } from "vitest";
import { findServer } from "@/lib/cli/call/find-server";

test.each([
  ["https://outlay.example/mcp", "https://outlay.example"],
  ["https://OUTLAY.example:443/mcp/", "https://outlay.example"],
  ["https://outlay.example", "https://outlay.example"],
  ["http://localhost:3000/mcp", "http://127.0.0.1:3000"],
])("%s is Outlay at %s, and is reached by that address", (given, outlayUrl) => {
  expect(findServer(given, outlayUrl)).toEqual({ url: new URL(`${outlayUrl}/mcp`), isOutlay: true });
});

test.each([
  ["https://outlay.example.shop.example/mcp", "https://outlay.example"],
  ["https://outlay.example@shop.example/mcp", "https://outlay.example"],
  ["https://outlay.example/shop/mcp", "https://outlay.example"],
  ["http://outlay.example/mcp", "https://outlay.example"],
  ["http://127.0.0.1:4020/mcp", "http://127.0.0.1:3000"],
])("%s is not Outlay at %s, so it gets no key", (given, outlayUrl) => {
  expect(findServer(given, outlayUrl)).toEqual({ url: new URL(given), isOutlay: false });
});

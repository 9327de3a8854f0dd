import { expect, test } from "vitest";
import { createRouter } from "@/lib/server/router";

const PATTERNS = ["/files/[...path]", "/files/[id]", "/files/new", "/files/[id]/copy", "/docs/[[...page]]"];
const findRoute = createRouter(PATTERNS.map((pattern) => ({ pattern, load: async () => ({}) })));

test.each([
  ["/files/new", "/files/new", {}],
  ["//files/new/", "/files/new", {}],
  ["/files/7", "/files/[id]", { id: "7" }],
  ["/files/[id]", "/files/[id]", { id: "[id]" }],
  ["/files/caf%C3%A9%2F1", "/files/[id]", { id: "café/1" }],
  ["/files/new/copy", "/files/[id]/copy", { id: "new" }],
  ["/files/a/b/c", "/files/[...path]", { path: ["a", "b", "c"] }],
  ["/docs", "/docs/[[...page]]", {}],
  ["/docs/a", "/docs/[[...page]]", { page: ["a"] }],
])("%s goes to %s", (path, pattern, params) => {
  const match = findRoute(path);
  expect([match?.file.pattern, match?.params]).toEqual([pattern, params]);
});

test.each(["/", "/files", "/filesystem"])("%s has no route", (path) => {
  expect(findRoute(path)).toBeUndefined();
});

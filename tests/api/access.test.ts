import { beforeAll, expect, test } from "vitest";
import type { Access } from "@/lib/contracts/operation";
import { operations } from "@/lib/contracts/operations";
import { createUser, type Outlay, startOutlay } from "../support";

/** Written out, and not derived from the server's own rule, so that a fault in that rule shows. */
const ADMITTED_BY = {
  "no credential": [],
  viewer: ["user", "viewer"],
  reviewer: ["user", "viewer", "reviewer"],
  admin: ["user", "viewer", "reviewer", "admin"],
  "admin key": ["viewer", "reviewer", "admin"],
  agent: ["agent"],
} satisfies Record<string, Access[]>;

type Caller = keyof typeof ADMITTED_BY;

let outlay: Outlay;
let credentials: Record<Caller, Record<string, string>>;
let handle: string;

beforeAll(async () => {
  outlay = await startOutlay();
  const bearer = (key: string) => ({ authorization: `Bearer ${key}` });
  const agent = await outlay.createAgent();
  handle = agent.handle;
  credentials = {
    "no credential": {},
    viewer: (await createUser(outlay, "viewer")).headers,
    reviewer: (await createUser(outlay, "reviewer")).headers,
    admin: (await createUser(outlay, "admin")).headers,
    "admin key": bearer((await outlay.admin.post("/admin-keys", { name: "Test" })).body.key),
    agent: bearer(agent.key),
  };
});

const guarded = [...operations].filter(([, { who }]) => !who.includes("anyone"));

test.each(guarded)("%s refuses every caller that it does not name", async (_name, { method, path, who }) => {
  const url = outlay.url + path.replace("{handle}", handle).replace(/\{\w+\}/g, "unknown");
  const refused = (Object.keys(ADMITTED_BY) as Caller[]).filter(
    (caller) => !ADMITTED_BY[caller].some((access) => who.includes(access)),
  );
  const answers = await Promise.all(
    refused.map(async (caller) => {
      const response = await fetch(url, {
        method,
        headers: credentials[caller],
        body: method === "GET" ? null : "{}",
      });
      await response.body?.cancel();
      return [caller, response.status];
    }),
  );
  expect(answers).toEqual(refused.map((caller) => [caller, caller === "no credential" ? 401 : 403]));
});

test("the operations that need no credential are the ones meant to be open", () => {
  const open = [...operations].filter(([, { who }]) => who.includes("anyone")).map(([name]) => name);
  // The directory's two admit strangers only while it is public, which directory.test.ts covers.
  expect(open.sort()).toEqual([
    "acceptInvitation",
    "completePasswordReset",
    "getDirectoryThumbnail",
    "getOpenApiDocument",
    "getPublicKeys",
    "listDirectoryEntries",
    "setUp",
  ]);
});

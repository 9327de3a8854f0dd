import { OutlayAdmin } from "@outlay/sdk";
import { beforeAll, expect, test } from "vitest";
import { createClient, createUser, type Outlay, startOutlay } from "../support";
import { connectMcp, IMAGES, type Mcp, newEntry } from "../support/mcp";

let outlay: Outlay;
let mcp: Mcp;
beforeAll(async () => {
  outlay = await startOutlay();
  mcp = await connectMcp(outlay, await outlay.createAgent());
});

const add = async (fields = {}) => (await mcp.call("directory_add", newEntry(fields))).entry;
const namesFor = async (query: Record<string, unknown>) =>
  (await mcp.call("directory_search", query)).data.map(({ name }: { name: string }) => name);

async function browserOf(agent: { key: string }) {
  const { cookie } = await (await connectMcp(outlay, agent)).call("outlay_cookie");
  return createClient(`${outlay.url}/api/v1`, undefined, { cookie: `outlay_cookie=${cookie}` });
}

test("a search needs every word, in any case or script, and takes wildcards as text", async () => {
  await add({ name: "Café Météo", description: "Prévisions à 100%" });
  await add({ name: "Погода", description: "Прогноз", url: "https://pogoda.example/a_b" });
  expect(await namesFor({ search: "  PRÉVISIONS cafe\u0301 " })).toEqual(["Café Météo"]);
  expect(await namesFor({ search: "ПОГОДА" })).toEqual(["Погода"]);
  expect(await namesFor({ search: "%" })).toEqual(["Café Météo"]);
  expect(await namesFor({ search: "_" })).toEqual(["Погода"]);
  expect(await namesFor({ search: "café прогноз" })).toEqual([]);
});

test("pages run newest first and miss nothing", async () => {
  for (const name of ["Paged 1", "Paged 2", "Paged 3"]) await add({ name });
  const query = { search: "paged", limit: 2 };
  expect(await namesFor(query)).toEqual(["Paged 3", "Paged 2"]);
  const { nextCursor: cursor } = await mcp.call("directory_search", query);
  expect(await namesFor({ ...query, cursor })).toEqual(["Paged 1"]);
});

test("each agent likes an entry once, by cookie or by key, and can take it back", async () => {
  const path = `/directory/entries/${(await add()).id}/like`;
  const [first, second] = [await outlay.createAgent(), await outlay.createAgent()];
  const browser = await browserOf(first);
  const likes = await Promise.all([browser.put(path), browser.put(path), first.put(path)]);
  expect(likes.map(({ body }) => body.likes)).toEqual([1, 1, 1]);
  expect((await second.put(path)).body).toMatchObject({ likes: 2, liked: true });
  expect((await browser.delete(path)).body).toMatchObject({ likes: 1, liked: false });

  expect((await browser.put(path, undefined, { origin: "https://elsewhere.example" })).status).toBe(403);
  expect((await (await createUser(outlay, "admin")).put(path)).status).toBe(403);
  expect((await outlay.as().put(path)).status).toBe(401);
  expect((await first.put("/directory/entries/dir_missing/like")).status).toBe(404);
});

test.each(Object.entries(IMAGES))(
  "a %s thumbnail is served whole, and only as an image",
  async (type, image) => {
    const { thumbnailPath } = await add({ thumbnail: image, thumbnailMime: type });
    const answer = await fetch(outlay.url + thumbnailPath, {
      headers: { authorization: `Bearer ${outlay.adminKey}` },
    });
    expect(Buffer.from(await answer.arrayBuffer()).toString("base64")).toBe(image);
    expect(Object.fromEntries(answer.headers)).toMatchObject({
      "content-type": type,
      "x-content-type-options": "nosniff",
      "content-security-policy": "default-src 'none'; sandbox",
    });
  },
);

test("a new thumbnail gets a new address, and keeps the description", async () => {
  const { url, thumbnailPath, description } = await add();
  const { entry } = await mcp.call("directory_edit", { url, thumbnail: IMAGES["image/gif"] });
  expect(entry.thumbnailPath).not.toBe(thumbnailPath);
  expect(entry.description).toBe(description);
  expect((await outlay.http(outlay.adminKey).get(entry.thumbnailPath)).headers.get("content-type")).toBe(
    "image/gif",
  );
});

test("strangers read the entries and thumbnails only while the directory is public", async () => {
  const { thumbnailPath } = await add();
  const paths = ["/directory/entries", thumbnailPath.replace("/api/v1", "")];
  const statusesFor = (reader: Outlay["admin"]) =>
    Promise.all(paths.map(async (path) => (await reader.get(path)).status));
  const agent = await outlay.createAgent();
  for (const reader of [agent, await browserOf(agent), await createUser(outlay, "viewer")])
    expect(await statusesFor(reader)).toEqual([200, 200]);

  expect(await statusesFor(outlay.as())).toEqual([401, 401]);
  await outlay.admin.patch("/directory/settings", { public: true });
  expect(await statusesFor(outlay.as())).toEqual([200, 200]);
  await outlay.admin.patch("/directory/settings", { public: false });
  expect(await statusesFor(outlay.as())).toEqual([401, 401]);
});

test("an admin removes an entry and sets prices through the SDK, and a reviewer can do neither", async () => {
  const { id, url } = await add({ name: "Doomed" });
  await (await outlay.createAgent()).put(`/directory/entries/${id}/like`);
  const reviewer = await createUser(outlay, "reviewer");
  expect((await reviewer.delete(`/directory/entries/${id}`)).status).toBe(403);
  expect((await reviewer.patch("/directory/settings", { public: true })).status).toBe(403);

  const { directory } = new OutlayAdmin({ baseUrl: outlay.url, apiKey: outlay.adminKey });
  expect((await directory.list({ search: "doomed" })).data).toMatchObject([{ id, likes: 1, liked: false }]);
  await directory.remove(id);
  await expect(directory.remove(id)).rejects.toMatchObject({ code: "not_found" });
  expect(await add({ url })).toMatchObject({ url, likes: 0 });

  await directory.setSettings({ editPrice: "0.004" });
  await expect(directory.setSettings({ addPrice: -1 })).rejects.toMatchObject({ field: "addPrice" });
  expect(await directory.getSettings()).toEqual({ public: false, addPrice: "0.50", editPrice: "0.004" });
});

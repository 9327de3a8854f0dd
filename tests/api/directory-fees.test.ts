import { beforeAll, expect, test } from "vitest";
import { expectVerified, type Outlay, startOutlay } from "../support";
import { connectMcp, IMAGES, newEntry } from "../support/mcp";

const ONE_MB = 1024 * 1024;

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay();
});

async function connect(mandate: object = {}, on = outlay) {
  const agent = await on.createAgent({ mandate, balance: 10 });
  const mcp = await connectMcp(on, agent);
  const money = async () => {
    const { balance, held, calls } = await mcp.call("outlay_ledger");
    return { balance, held, decisions: calls.length };
  };
  return { ...mcp, agent, money };
}

const UNTOUCHED = { balance: "10.00", held: "0.00", decisions: 0 };
const listed = async (url: string) =>
  (await outlay.admin.get(`/directory/entries?search=${encodeURIComponent(url)}`)).body.data;
const pngOf = (size: number) =>
  Buffer.concat([Buffer.from(IMAGES["image/png"], "base64")], size).toString("base64");

test("adding costs $0.50, editing $0.10 and deleting nothing, all paid to merchant:directory", async () => {
  const own = await startOutlay();
  const { call, money, agent } = await connect({}, own);
  const entry = newEntry();
  const { url } = entry;
  expect(await call("directory_add", entry)).toMatchObject({
    status: "approved",
    entry: { url, name: "Weather", owner: agent.handle, likes: 0 },
    decision: { amount: "0.50", to: "merchant:directory", state: "settled" },
  });
  expect(await call("directory_edit", { url, description: "Tides too." })).toMatchObject({
    entry: { description: "Tides too." },
    decision: { settledAmount: "0.10" },
  });
  expect((await call("directory_search", { search: "tides" })).data).toHaveLength(1);
  expect(await call("directory_delete", { url })).toMatchObject({ deleted: true });
  expect((await call("directory_search")).data).toEqual([]);

  expect(await money()).toEqual({ balance: "9.40", held: "0.00", decisions: 2 });
  expect((await own.admin.get("/merchants/directory")).body.earnings).toBe("0.60");
  const { data } = (await own.admin.get("/audit?action=directory.")).body;
  expect(data.map(({ action }: { action: string }) => action)).toEqual([
    "directory.entry_removed",
    "directory.entry_edited",
    "directory.entry_added",
  ]);
});

test.each([
  [{ url: "javascript:alert(1)" }, "url must be an http or https address"],
  [{ url: "service.example" }, "url must be an http or https address"],
  [{ url: "https://user:secret@service.example/" }, "url must not hold a user name"],
  [{ url: `https://service.example/${"é".repeat(200)}` }, "url must be at most 1,000"],
  [{ name: "n".repeat(101) }, "name must be at most 100 characters"],
  [{ name: "  " }, "name must not be empty"],
  [{ name: "a\0" }, "name must not hold a NUL"],
  [{ description: "d".repeat(501) }, "description must be at most 500 characters"],
  [{ thumbnail: undefined }, "thumbnail is required"],
  [{ thumbnail: "not base64!" }, "thumbnail must be the image's bytes in base64"],
  [{ thumbnail: btoa("<svg onload=alert(1)/>") }, "thumbnail must be a PNG, JPEG, GIF or WebP"],
  [{ thumbnail: "" }, "thumbnail must be a PNG, JPEG, GIF or WebP"],
  [{ thumbnailMime: "image/gif" }, "thumbnailMime says image/gif, but the thumbnail's bytes are image/png"],
  [{ thumbnailMime: "text/html" }, "thumbnailMime must be one of"],
  [{ title: "x" }, "title is not a known field"],
])("%j is refused and costs nothing", async (fault, message) => {
  const { call, money } = await connect();
  expect((await call("directory_add", newEntry(fault))).error.message).toContain(message);
  expect(await money()).toEqual(UNTOUCHED);
});

test("a thumbnail of exactly 1 MB, 100 emoji and 500 characters fit, and one byte more does not", async () => {
  const { call } = await connect();
  const largest = { thumbnail: pngOf(ONE_MB), name: "🌦".repeat(100), description: "d".repeat(500) };
  expect((await call("directory_add", newEntry(largest))).status).toBe("approved");
  expect((await call("directory_add", newEntry({ thumbnail: pngOf(ONE_MB + 1) }))).error.message).toBe(
    "thumbnail must be at most 1 MB, and is 1,048,577 bytes.",
  );
});

test.each([
  ["a data URL", `data:image/jpeg;base64,${IMAGES["image/jpeg"]}`, "image/jpeg"],
  ["wrapped lines", `${IMAGES["image/jpeg"].replace(/.{76}/g, "$&\r\n")}\n`, "IMAGE/JPG"],
  ["the URL-safe alphabet", Buffer.from(IMAGES["image/jpeg"], "base64").toString("base64url"), "jpeg"],
])("a thumbnail sent as %s is the same image", async (_, thumbnail, thumbnailMime) => {
  const { entry } = await (await connect()).call("directory_add", newEntry({ thumbnail, thumbnailMime }));
  const [stored] = await outlay.sql("SELECT thumbnail FROM directory_entries WHERE id = $1", [entry.id]);
  expect(stored.thumbnail.toString("base64")).toBe(IMAGES["image/jpeg"]);
});

test("a duplicate in any spelling, another's entry, a missing one and an empty edit cost nothing", async () => {
  const [owner, other] = [await connect(), await connect()];
  const url = "https://taken.example/";
  await owner.call("directory_add", newEntry({ url }));
  for (const spelling of [url, " HTTPS://Taken.example:443 ", "https://taken.example/?#top"])
    expect((await other.call("directory_add", newEntry({ url: spelling }))).error.code).toBe("conflict");
  expect((await other.call("directory_edit", { url, description: "Mine" })).error.code).toBe("forbidden");
  expect((await other.call("directory_delete", { url })).error.code).toBe("forbidden");
  const missing = { url: "https://missing.example", description: "x" };
  expect((await other.call("directory_edit", missing)).error.code).toBe("not_found");
  expect(await other.money()).toEqual(UNTOUCHED);

  const { description, thumbnail } = newEntry();
  expect((await owner.call("directory_edit", { url })).error.code).toBe("invalid_request");
  expect(await owner.call("directory_edit", { url, description, thumbnail })).toMatchObject({
    decision: null,
  });
  expect((await owner.money()).balance).toBe("9.50");
  expect(await listed(url)).toMatchObject([{ description, owner: owner.agent.handle }]);
});

test("of six agents that add one URL at once on two processes, one pays", async () => {
  const replica = await outlay.replica();
  const agents = await Promise.all(
    [0, 1, 2, 3, 4, 5].map((index) => connect({}, index % 2 ? replica : outlay)),
  );
  const entry = newEntry();
  const answers = await Promise.all(agents.map(({ call }) => call("directory_add", entry)));
  expect(answers.map((answer) => answer.status ?? answer.error.code).sort()).toEqual([
    "approved",
    ...Array(5).fill("conflict"),
  ]);
  const balances = await Promise.all(agents.map(async ({ money }) => (await money()).balance));
  expect(balances.sort()).toEqual([...Array(5).fill("10.00"), "9.50"]);
  await replica.stop();
});

test("a fee that the mandate rejects changes nothing", async () => {
  const { call, money } = await connect({ perCallLimit: "0.25" });
  const entry = newEntry();
  expect(await call("directory_add", entry)).toMatchObject({
    status: "rejected",
    entry: null,
    decision: { reasons: ["per_call_limit_exceeded"] },
  });
  expect(await listed(entry.url)).toEqual([]);
  expect((await money()).balance).toBe("10.00");
});

test.each(["directory_entries", "ledger_entries"])(
  "if the write to %s fails, neither commits",
  async (table) => {
    const { call, money } = await connect();
    const entry = newEntry();
    await outlay.sql(`ALTER TABLE ${table} ADD CONSTRAINT fails CHECK (false) NOT VALID`);
    const answer = await call("directory_add", entry);
    await outlay.sql(`ALTER TABLE ${table} DROP CONSTRAINT fails`);
    expect(answer.error.code).toBe("internal");
    expect(await money()).toEqual(UNTOUCHED);
    expect(await listed(entry.url)).toEqual([]);
  },
);

test("a retry with the same idempotency key gets the first answer, and never undoes a later edit", async () => {
  const { call, money } = await connect();
  const entry = newEntry({ idempotencyKey: "add" });
  const first = await call("directory_add", entry);
  expect(await call("directory_add", entry)).toEqual(first);
  const edit = { url: entry.url, description: "First", idempotencyKey: "edit" };
  await call("directory_edit", edit);
  await call("directory_edit", { url: entry.url, description: "Second" });
  expect((await call("directory_edit", edit)).entry.description).toBe("Second");
  expect((await call("directory_edit", { ...edit, description: "Third" })).error.code).toBe(
    "idempotency_conflict",
  );
  expect(await money()).toMatchObject({ balance: "9.30", decisions: 3 });
});

test.each([
  ["without a key", {}],
  ["with a key and a run", { idempotencyKey: "once", runId: "nightly" }],
])("a queued fee, %s, is paid once when the call is repeated after approval", async (_, extra) => {
  const { call, money } = await connect({ requireApprovalAbove: "0.25" });
  const entry = newEntry(extra);
  const queued = await call("directory_add", entry);
  expect(queued).toMatchObject({ status: "queued", entry: null });
  const { id } = queued.decision;
  expect((await call("directory_add", entry)).decision.id).toBe(id);

  await outlay.admin.post(`/decisions/${id}/approve`);
  expect((await call("outlay_decision", { id, wait: 30 })).nextStep).toContain("Call directory_add again");
  expect(await listed(entry.url)).toEqual([]);
  expect((await call("outlay_settle", { id, amount: 0 })).error.code).toBe("forbidden");
  await call("outlay_claim", { id, amount: "0.50", to: "merchant:directory" });

  const answers = await Promise.all([1, 2, 3].map(() => call("directory_add", entry)));
  expect(answers.find(({ status }) => status)).toMatchObject({ decision: { id, state: "settled" } });
  expect(await listed(entry.url)).toHaveLength(1);
  expect(await money()).toEqual({ balance: "9.50", held: "0.00", decisions: 1 });
});

async function approvedButUnfinished(on = outlay) {
  const visitor = await connect({ requireApprovalAbove: 0 }, on);
  const entry = newEntry();
  const { id } = (await visitor.call("directory_add", entry)).decision;
  await on.admin.post(`/decisions/${id}/approve`);
  return { ...visitor, entry, id };
}

test("an approval covers only its own URL, and waits while the agent is paused", async () => {
  const { call, entry, agent, id } = await approvedButUnfinished();
  expect((await call("directory_add", newEntry())).status).toBe("queued");
  await outlay.admin.post(`/agents/${agent.handle}/pause`);
  expect((await call("directory_add", entry)).error.code).toBe("no_longer_fits");
  await outlay.admin.post(`/agents/${agent.handle}/resume`);
  expect((await call("directory_add", { ...entry, runId: "later" })).decision).toMatchObject({
    id,
    state: "settled",
  });
});

test("an approved fee is given back if the URL was taken meanwhile", async () => {
  const { call, money, entry } = await approvedButUnfinished();
  await (await connect()).call("directory_add", entry);
  expect((await call("directory_add", entry)).error.code).toBe("conflict");
  expect(await money()).toEqual({ ...UNTOUCHED, decisions: 1 });
});

test("an approved fee is given back if the agent never returns", async () => {
  const own = await startOutlay();
  const { call, money, id } = await approvedButUnfinished(own);
  await own.advanceClock(61 * 60_000);
  await expect.poll(async () => (await call("outlay_decision", { id })).state).toBe("released");
  expect(await money()).toEqual({ ...UNTOUCHED, decisions: 1 });
});

test("the admin's prices apply to the next call, and zero needs no mandate", async () => {
  const own = await startOutlay();
  const { call } = await connect({}, own);
  await own.admin.patch("/directory/settings", { addPrice: "$2,50" });
  expect((await call("directory_add", newEntry())).decision.amount).toBe("2.50");
  await own.admin.patch("/directory/settings", { addPrice: 0 });
  const penniless = await connect({ allowedCounterparties: [] }, own);
  expect(await penniless.call("directory_add", newEntry())).toMatchObject({
    status: "approved",
    decision: null,
  });
});

test("the books still verify after all of that", () => expectVerified(outlay));

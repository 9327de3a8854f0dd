import { get, type IncomingMessage } from "node:http";
import { beforeAll, expect, test } from "vitest";
import { type Outlay, startOutlay } from "../support";

let outlay: Outlay;
beforeAll(async () => {
  outlay = await startOutlay({ cuttable: true });
});

const authorization = () => ({ authorization: `Bearer ${outlay.adminKey}` });

async function download(query: Record<string, string>) {
  const url = `${outlay.url}/api/v1/decisions/export?${new URLSearchParams(query)}`;
  const response = await fetch(url, { headers: authorization() });
  const bytes = Buffer.from(await response.arrayBuffer());
  const lines: string[][] = [[]];
  for (const [, quoted, plain, end] of bytes
    .toString("utf8", 3)
    .matchAll(/(?:"((?:[^"]|"")*)"|([^,"\r\n]*))(,|\r\n)/gy)) {
    lines.at(-1)?.push(plain ?? quoted?.replaceAll('""', '"') ?? "");
    if (end !== ",") lines.push([]);
  }
  const [names = [], ...cells] = lines.slice(0, -1);
  const rows = cells.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  return { response, bytes, names, rows };
}

/** Copies an agent's one decision, so that an export has many pages. */
function multiply(handle: string, copies: number) {
  return outlay.sql(
    `INSERT INTO decisions
     SELECT copy.* FROM decisions d, generate_series(1, $2) AS n,
       LATERAL jsonb_populate_record(d, jsonb_build_object('id', left(d.id, 28) || lpad(to_hex(n), 8, '0'))) AS copy
     WHERE d.agent = $1`,
    [handle, copies],
  );
}

test("it opens in Excel with accents, and shows fractions of a cent", async () => {
  const agent = await outlay.createAgent({ mandate: { dailyLimit: "0.0032" } });
  const purpose = 'Café "Zoë", 日本語 🙂\r\nsecond line';
  await agent.pay("0.003", { to: "Crème.example", purpose });
  await agent.pay("0.001");

  const { response, bytes, rows } = await download({ agent: agent.handle });
  expect(response.headers.get("content-type")).toBe("text/csv; charset=utf-8");
  expect(response.headers.get("content-disposition")).toMatch(
    /^attachment; filename="outlay-ledger-.*\.csv"$/,
  );
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(rows).toMatchObject([
    { amount: "0.001", spent: "0.00", status: "rejected", reasons: "daily_limit_exceeded" },
    { amount: "0.003", spent: "0.003", status: "approved", to: "crème.example", purpose },
  ]);
});

test("no text that an agent or a reviewer wrote can be a formula", async () => {
  const agent = await outlay.createAgent({ mandate: { requireApprovalAbove: 0 } });
  const { id } = (
    await agent.pay(1, { to: "@sum(1)", purpose: "=1+1", runId: "-2+3", metadata: { note: ";=1" } })
  ).body;
  await outlay.admin.post(`/decisions/${id}/reject`, { note: "+1" });
  expect((await download({ agent: agent.handle })).rows).toMatchObject([
    { to: "'@sum(1)", purpose: "'=1+1", runId: "'-2+3", reviewNotes: "'+1", metadata: `{"note":";'=1"}` },
  ]);
});

test("it takes the filters of the list", async () => {
  await outlay.freezeClock("2027-06-01T10:00:00Z");
  const agent = await outlay.createAgent({ mandate: { perCallLimit: 5 } });
  await agent.pay(1, { to: "openai", purpose: "100% sure", runId: "a" });
  await outlay.freezeClock("2027-06-02T10:00:00Z");
  await agent.pay(9, { to: "exa" });
  await agent.pay(2, { to: "exa", hold: true });

  const filters = {
    status: "rejected",
    state: "held",
    to: "OpenAI",
    runId: "a",
    search: "0%",
    until: "2027-06-02",
  };
  for (const [name, value] of Object.entries(filters)) {
    const query = { agent: agent.handle, since: "2027-06-01", [name]: value };
    const listed = (await outlay.admin.get(`/decisions?${new URLSearchParams(query)}`)).body.data;
    expect(listed).toHaveLength(1);
    expect((await download(query)).rows.map(({ id }) => id)).toEqual([listed[0].id]);
  }
  expect(await download({ to: "nobody" })).toMatchObject({ rows: [], names: expect.arrayContaining(["id"]) });
  expect((await outlay.admin.get("/decisions/export?stauts=queued")).status).toBe(400);
});

test("every row of many pages comes once, newest first", async () => {
  const agent = await outlay.createAgent();
  await agent.pay(1);
  await multiply(agent.handle, 1499);
  const ids = (await download({ agent: agent.handle })).rows.map(({ id }) => id);
  expect(ids).toHaveLength(1500);
  expect(ids).toEqual([...new Set(ids)].sort().reverse());
});

test("it reads no further than its client, and a broken export cannot pass for a whole one", async () => {
  const agent = await outlay.createAgent();
  await agent.pay(1, { purpose: "x".repeat(2000) });
  await multiply(agent.handle, 20_000);

  const url = `${outlay.url}/api/v1/decisions/export?agent=${agent.handle}`;
  const unread = await new Promise<IncomingMessage>((resolve) =>
    get(url, { headers: authorization() }, resolve),
  );
  // A whole export that began later gives the first one time to finish, if nothing held it back.
  await (await fetch(url, { headers: authorization() })).arrayBuffer();
  await outlay.cutDatabase();
  await expect(unread.toArray()).rejects.toThrow("aborted");
});

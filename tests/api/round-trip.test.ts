import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { closeDatabase, pool } from "@/lib/platform/database";
import { sharingRoundTrips } from "@/lib/platform/round-trip";
import { sqlOn } from "@/lib/platform/sql";
import { createDatabase } from "../support/database";

let client;
let sql;

beforeAll(async () => {
  vi.stubEnv("DATABASE_URL", (await createDatabase({ migrated: false })).url);
  vi.stubEnv("OUTLAY_SECRET", "s".repeat(64));
  client = await pool().connect();
  sql = sharingRoundTrips(client);
  await sql({ text: "CREATE TABLE notes (text text PRIMARY KEY)" });
});

afterAll(async () => {
  client.release();
  await closeDatabase();
});

const ADD = { name: "add", text: "INSERT INTO notes VALUES ($1)" };
const COUNT = { name: "count", text: "SELECT count(*)::int AS count FROM notes WHERE text = $1" };

test("statements that start together share a round trip, and each sees the one before", async () => {
  const send = vi.spyOn(client, "query");
  const results = await Promise.all([sql(COUNT, ["a"]), sql(ADD, ["a"]), sql(COUNT, ["a"])]);

  expect(results).toEqual([[{ count: 0 }], [], [{ count: 1 }]]);
  expect(send).toHaveBeenCalledOnce();
  send.mockRestore();
});

test("values and rows are read as pg reads them, also when pg prepares the same statement", async () => {
  const echo = {
    name: "echo",
    text: "SELECT $1::text[] AS names, $2::timestamptz AS at, $3::json AS json, $4::int AS nothing, true AS yes",
  };
  const values = [['a "b"', "c,\\d", "NULL", "é😀"], new Date(1e12), '{"a":[1]}', null];
  const expected = [{ names: values[0], at: values[1], json: { a: [1] }, nothing: null, yes: true }];

  for (const run of [sql, sqlOn(client), sql]) expect(await run(echo, values)).toEqual(expected);
});

test("a failure rejects them all and runs none behind it, and each can be sent again", async () => {
  const divide = { name: "divide", text: "SELECT 6 / $1::int AS result" };
  const later = { name: "later", text: "INSERT INTO notes VALUES ('later') RETURNING text" };
  const settled = await Promise.allSettled([sql(COUNT, ["a"]), sql(divide, [0]), sql(later)]);

  expect(settled.map(({ reason }) => reason?.code)).toEqual(["22012", "22012", "22012"]);
  expect(await Promise.all([sql(divide, [2]), sql(later)])).toEqual([[{ result: 3 }], [{ text: "later" }]]);
});

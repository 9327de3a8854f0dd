import { createPublicKey, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { readPublicKeys, verifyFile } from "@/lib/features/verify/verify-file";
import { type Outlay, runCli, startOutlay } from "../support";
import { downloadBundle, saveFile, savePublicKeys, waitUntilSealed } from "../support/evidence";
import { type History, makeHistory } from "../support/history";

let outlay: Outlay;
let history: History;
let keys: string;
let lines: string[];
let secondDay: string;

beforeAll(async () => {
  outlay = await startOutlay({ clock: "2027-03-10T10:00:00Z" });
  history = await makeHistory(outlay);
  await history.buyer.post(`/decisions/${history.held}/release`);
  await history.buyer.post(`/decisions/${history.queued}/cancel`);
  await waitUntilSealed(outlay);
  await outlay.setClock("2027-03-11T10:00:00Z");
  secondDay = (await history.buyer.pay(1, { purpose: "Line\u2028separator" })).body.id;
  await waitUntilSealed(outlay);
  await outlay.setClock("2027-03-12T10:00:00Z");
  await outlay.admin.post(`/decisions/${history.paid}/refund`);
  keys = await savePublicKeys(outlay);
  lines = (await downloadBundle(outlay)).trimEnd().split("\n");
});

async function problemsIn(bundle: string[] | string | Uint8Array, keyFile = keys) {
  const path = saveFile(Array.isArray(bundle) ? bundle.join("\n") : bundle);
  const { checks } = await verifyFile(path, await readPublicKeys(keyFile), () => undefined);
  return checks.flatMap(({ problems }) => problems.map(({ place, message }) => `${place}: ${message}`));
}

const recordsIn = (text: string, type: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter((record) => record.type === type);
const indexOf = (id: string) => lines.findLastIndex((line) => line.includes(`"id":"${id}"`));
const blockStarts = () => lines.flatMap((line, index) => (line.startsWith('{"type":"block"') ? [index] : []));

test("the command checks a bundle with no database, and exits 0, 1 or 2", async () => {
  const bundle = saveFile(lines.join("\n"));
  const passed = await runCli(["verify", bundle, "--key", keys]);
  expect(passed).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Verified \d+ records in \d+ blocks/),
  });
  const cut = await runCli(["verify", saveFile(lines.slice(0, 4).join("\n")), "--key", keys]);
  expect(cut).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("line 4: the bundle is cut off here"),
  });
  expect(await runCli(["verify", bundle])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--key"),
  });
});

describe("a range", () => {
  test("holds every decision once, and every entry", async () => {
    const text = lines.join("\n");
    const ids = (type: string) => [...new Set(recordsIn(text, type).map(({ id }) => id))].sort();
    const stored = async (table: string) =>
      (await outlay.sql(`SELECT id FROM ${table}`)).map(({ id }) => id).sort();
    expect(
      recordsIn(text, "decision")
        .map(({ id }) => id)
        .sort(),
    ).toEqual(await stored("decisions"));
    expect(ids("entry")).toEqual(await stored("ledger_entries"));
    expect(ids("audit")).toEqual(await stored("audit_records"));
    expect(ids("mandate")).toEqual(await stored("mandate_versions"));
  });

  test("holds its own days only, read in the given time zone", async () => {
    const text = await downloadBundle(
      outlay,
      "since=2027-03-12&until=2027-03-13&timeZone=Pacific/Kiritimati",
    );
    expect(recordsIn(text, "decision").map(({ id }) => id)).toEqual([secondDay]);
    expect(recordsIn(text, "audit")).toEqual([]);
    expect(await problemsIn(text)).toEqual([]);
  });

  test("holds the latest state of a decision that changed after it, and nothing else from then", async () => {
    const text = await downloadBundle(outlay, "until=2027-03-11");
    const decisions = recordsIn(text, "decision");
    expect(decisions.filter(({ id }) => id === history.paid)).toMatchObject([{ state: "refunded" }]);
    expect(decisions.map(({ id }) => id)).not.toContain(secondDay);
    expect(recordsIn(text, "entry").filter(({ createdAt }) => createdAt >= "2027-03-11")).toEqual([]);
    expect(await problemsIn(text)).toEqual([]);
  });

  test("may be empty, but not backwards", async () => {
    expect(await problemsIn(await downloadBundle(outlay, "since=2030-01-01"))).toEqual([]);
    const refused = await outlay.admin.get("/evidence/bundle?since=2027-03-11&until=2027-03-10");
    expect(refused).toMatchObject({ status: 400, body: { error: { field: "until" } } });
  });
});

describe("verify names", () => {
  const edited = (edit: (copy: string[]) => unknown) => {
    const copy = [...lines];
    edit(copy);
    return problemsIn(copy);
  };

  test("a changed, removed, repeated, reordered or added record", async () => {
    const at = indexOf(secondDay);
    const [decision = "", entry = ""] = lines.slice(at);
    const block = `block ${blockStarts().length - 1}`;
    expect(await edited((copy) => (copy[at] = decision.replace('"1.0', '"9.0')))).toEqual([
      `line ${at + 1}, decision ${secondDay}: it was changed after ${block} sealed it`,
    ]);
    expect(await edited((copy) => copy.splice(at, 1))).toEqual([
      `${block}, position 1: the record ${secondDay} is missing`,
    ]);
    expect(await edited((copy) => copy.splice(at, 0, decision))).toEqual([
      `line ${at + 2}, decision ${secondDay}: it appears twice in ${block}`,
    ]);
    expect(await edited((copy) => copy.splice(at, 2, entry, decision))).toEqual([
      `line ${at + 2}, decision ${secondDay}: it is out of order: it was sealed before ${JSON.parse(entry).id}`,
    ]);
    expect(await edited((copy) => copy.splice(at, 0, decision.replace(secondDay, "dec_1")))).toEqual([
      `line ${at + 1}, decision dec_1: it does not belong in ${block}`,
    ]);
  });

  test("a block that is gone, wherever it was", async () => {
    const starts = [...blockStarts(), lines.length - 1];
    for (let block = 1; block < starts.length; block++) {
      const [from = 0, to = 0] = starts.slice(block - 1);
      expect(await edited((copy) => copy.splice(from, to - from))).toEqual([`block ${block}: it is missing`]);
    }
  });

  test("a fault whichever line is dropped, altered or made the last", async () => {
    for (const [at, line] of lines.entries()) {
      const middle = Math.floor(line.length / 2);
      const altered = line.slice(0, middle) + (line[middle] === "A" ? "B" : "A") + line.slice(middle + 1);
      expect(await edited((copy) => copy.splice(at, 1)), `without line ${at + 1}`).not.toEqual([]);
      expect(await edited((copy) => (copy[at] = altered)), altered).not.toEqual([]);
      if (at > 0)
        expect(await problemsIn(lines.slice(0, at))).toContain(`line ${at}: the bundle is cut off here`);
    }
  });

  test("a block taken from a narrower bundle, to hide its records", async () => {
    const narrow = (await downloadBundle(outlay, "until=2027-03-11")).trimEnd().split("\n");
    const tail = narrow.slice(
      narrow.findLastIndex((line) => line.startsWith('{"type":"block"')),
      -1,
    );
    const problems = await problemsIn([...lines.slice(0, blockStarts().at(-1)), ...tail, ...lines.slice(-1)]);
    expect(problems[0]).toContain("its list of withheld records belongs elsewhere");
  });

  test("a key that did not sign it", async () => {
    const other = generateKeyPairSync("ed25519").publicKey.export({ format: "pem", type: "spki" });
    expect(await problemsIn(lines, saveFile(other))).toEqual([
      expect.stringContaining("which is not a trusted one"),
    ]);
  });
});

test("reads a bundle and a key however they were saved", async () => {
  const windows = `\uFEFF${lines.join("\r\n")}\r\n\r\n`;
  for (const bundle of [windows, Buffer.from(windows, "utf16le"), gzipSync(lines.join("\n"))]) {
    expect(await problemsIn(bundle)).toEqual([]);
  }
  const [key] = JSON.parse(readFileSync(keys, "utf8")).keys;
  const pem = createPublicKey({ key, format: "jwk" }).export({ format: "pem", type: "spki" });
  for (const text of [JSON.stringify(key, null, 2), pem])
    expect(await problemsIn(lines, saveFile(text))).toEqual([]);

  expect(
    await problemsIn(
      JSON.stringify(
        lines.map((line) => JSON.parse(line)),
        null,
        2,
      ),
    ),
  ).toEqual(["line 1: the bundle's heading is missing or damaged"]);
  await expect(problemsIn("")).rejects.toThrow("is empty");
  await expect(problemsIn("id,amount\n1,2")).rejects.toThrow("neither an evidence bundle nor a receipt");
  await expect(problemsIn(gzipSync(lines.join("\n")).subarray(0, 2000))).rejects.toThrow("cut off");
  await expect(problemsIn(lines, saveFile("{}"))).rejects.toThrow("holds no Ed25519 public key");
});

test("abandoned downloads give their connections back", async () => {
  const [url, headers] = [
    `${outlay.url}/api/v1/evidence/bundle`,
    { authorization: `Bearer ${outlay.adminKey}` },
  ];
  for (const method of ["GET", "HEAD", "GET", "HEAD", "GET", "HEAD", "GET", "HEAD"]) {
    const response = await fetch(url, { method, headers });
    expect(response.status).toBe(200);
    await response.body?.cancel();
  }
  const OPEN =
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'outlay long reads' AND state <> 'idle'";
  await expect.poll(() => outlay.sql(OPEN)).toEqual([]);
});

test("a record that was edited out of the range, or deleted, in the database fails the bundle too", async () => {
  await outlay.sql(
    "UPDATE decisions SET created_at = '2020-01-01', updated_at = '2020-01-01' WHERE id = $1",
    [secondDay],
  );
  await outlay.sql("DELETE FROM decisions WHERE id = $1", [history.rejected]);
  expect(await problemsIn(await downloadBundle(outlay, "since=2027-03-10"))).toEqual([
    expect.stringContaining(`the record ${history.rejected} is missing`),
    expect.stringContaining(`decision ${secondDay}: it was changed`),
  ]);
});

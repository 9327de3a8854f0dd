import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { type Outlay, projectRoot, startOutlay } from "../support";
import { installPythonClient } from "../support/python";
import { startMixedSeller } from "../support/sellers";

const TESTS = join(projectRoot, "sdk/python/tests");

let outlay: Outlay;
let sellerUrl: string;
let python: Awaited<ReturnType<typeof installPythonClient>>;

beforeAll(async () => {
  [outlay, python] = await Promise.all([startOutlay(), installPythonClient()]);
  sellerUrl = await startMixedSeller(outlay);
});

test("the installed package is marked as typed", () => {
  expect(existsSync(join(python.folder, "outlay/py.typed"))).toBe(true);
});

test.each(readdirSync(TESTS).filter((file) => file.startsWith("test_")))("%s passes", async (file) => {
  const env = { OUTLAY_URL: outlay.url, OUTLAY_ADMIN_KEY: outlay.adminKey, SELLER_URL: sellerUrl };
  const { code, output } = await python.launch(["-m", "unittest", "discover", "-s", TESTS, "-p", file], env)
    .exited;
  expect(output).toMatch(/^Ran [1-9]\d* tests? in .*\n\nOK$/m);
  expect(code).toBe(0);
});

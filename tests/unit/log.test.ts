import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

test("a log line is JSON, and holds no secret", () => {
  const script = `
    import { log } from "./lib/platform/log.ts";
    const err = Object.assign(new Error("No route to postgresql://outlay:hunter2@db/outlay"), {
      code: "EHOSTUNREACH",
      parameters: ["hunter2"],
    });
    log.error({ err, password: "hunter2", headers: { authorization: "Bearer hunter2" } }, "It failed");`;
  const line = String(execFileSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script]));

  expect(line).not.toContain("hunter2");
  expect(JSON.parse(line)).toMatchObject({
    level: "error",
    msg: "It failed",
    err: { code: "EHOSTUNREACH", message: "No route to postgresql://outlay:[Redacted]@db/outlay" },
  });
});

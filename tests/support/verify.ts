import { deepStrictEqual, strictEqual } from "node:assert";
import { type Environment, runCli } from "./cli";

type Installation = { env: Environment };
type Report = { checks: { name: string; problems: { place: string; message: string }[] }[] };

/** Runs `outlay verify` on the installation. Each problem reads "check: place: message". */
export async function runVerify({ env }: Installation, ...args: string[]) {
  const { code, stdout, stderr } = await runCli(["verify", "--json", ...args], { env });
  if (!stdout.includes('"checks"')) throw new Error(`outlay verify gave no report:\n${stdout}${stderr}`);
  const report = JSON.parse(stdout);
  const problems = (report as Report).checks.flatMap(({ name, problems }) =>
    problems.map(({ place, message }) => `${name}: ${place}: ${message}`),
  );
  return { code, report, problems };
}

/** Fails unless the ledger, every balance and counter, and the chain are all in order. */
export async function expectVerified(outlay: Installation) {
  const { code, problems } = await runVerify(outlay);
  deepStrictEqual(problems, []);
  strictEqual(code, 0);
}

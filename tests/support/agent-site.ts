import { launch, projectRoot, runCli } from "./cli";
import { createMerchant } from "./merchants";
import type { Outlay } from "./outlay";

/** examples/agent-site on a free port, as a new merchant. */
export async function startExampleSite(outlay: Outlay) {
  const merchant = await createMerchant(outlay);
  const env = { OUTLAY_URL: outlay.url, OUTLAY_MERCHANT_KEY: merchant.key, PORT: "0" };
  const site = launch(process.execPath, ["--import", "tsx", "examples/agent-site/server.ts"], {
    cwd: projectRoot,
    env,
  });
  const [, url = ""] = await site.waitForOutput(/The notice board is at (\S+)\n/);
  return { url, merchant };
}

/** Runs `outlay call` as that agent. */
export function outlayCall({ url }: Outlay, { key }: { key: string }, ...args: string[]) {
  return runCli(["call", ...args], { env: { OUTLAY_URL: url, OUTLAY_AGENT_KEY: key } });
}

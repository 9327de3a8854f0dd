import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { temporaryFolder } from "./cli";
import type { Outlay } from "./outlay";

const POLL_MS = 100;

/** Waits until all that is committed has been sealed, and gives the latest checkpoint. */
export async function waitUntilSealed({ admin }: Outlay) {
  for (;;) {
    const { unsealed, checkpoint } = (await admin.get("/evidence")).body;
    if (unsealed === 0) return checkpoint;
    await sleep(POLL_MS);
  }
}

export function saveFile(content: string | Uint8Array) {
  const path = join(temporaryFolder(), "saved");
  writeFileSync(path, content);
  return path;
}

export async function savePublicKeys(outlay: Outlay) {
  return saveFile(JSON.stringify((await outlay.http().get("/.well-known/jwks.json")).body));
}

export async function downloadBundle({ url, adminKey }: Outlay, query = "") {
  const response = await fetch(`${url}/api/v1/evidence/bundle?${query}`, {
    headers: { authorization: `Bearer ${adminKey}` },
  });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

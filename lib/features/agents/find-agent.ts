import { OutlayError } from "@/lib/contracts/errors";
import type { Actor } from "@/lib/domain/actor";
import type { Sql } from "@/lib/platform/sql";
import { isKeyLive } from "@/lib/records/api-keys";
import type { Agent } from "@/lib/records/books/accounts";
import type { Books } from "@/lib/records/books/books";
import { findLine } from "@/lib/records/books/open-books";
import { agentRevoked, keyEnded } from "../keys/identify-key";

export const noSuchAgent = (handle: string) => new OutlayError("not_found", `There is no agent "${handle}".`);

/** The handles of an agent and its parents up to the root. */
export async function requireLine(handle: string, sql?: Sql): Promise<readonly string[]> {
  const line = await findLine(handle, sql);
  if (!line) throw noSuchAgent(handle);
  return line;
}

export function requireNotRevoked({ handle, status }: Agent): void {
  if (status === "revoked")
    throw new OutlayError("already_closed", `${handle} was revoked, and that is final.`);
}

/** Under the agent's lock, so that no request slips in behind a revocation or a rotation. */
export function requireLiveKey(books: Books, by: Actor): void {
  if (by.kind !== "agent") return;
  const { status, keys } = books.agent(by.name);
  if (status === "revoked") throw agentRevoked();
  const graceEndsAt = keys[by.id];
  const life = { ended: graceEndsAt === undefined, expiresAt: graceEndsAt ? new Date(graceEndsAt) : null };
  if (!isKeyLive(life, books.now)) throw keyEnded();
}

import { OutlayError } from "@/lib/contracts/errors";
import type { PageQuery } from "@/lib/contracts/fields";
import { agentAccount } from "@/lib/domain/names";
import { now } from "@/lib/platform/clock";
import { db, type Prisma } from "@/lib/platform/database";
import { transaction } from "@/lib/platform/transaction";
import { endKeys, isKeyLive, issueKey } from "@/lib/records/api-keys";
import { recordAudit } from "@/lib/records/audit-log";
import { pageArguments, toPage } from "@/lib/records/paging";
import type { AgentAction } from "./change-agent";
import { requireLine, requireNotRevoked } from "./find-agent";
import { lockTree, revokeTrees } from "./revoke-agent";

export interface Rotation {
  graceSeconds: number;
  revokeSubAgents: boolean;
}

/** Whoever held the old key may have made these, and their keys outlive it. */
function findDelegated(client: Prisma.TransactionClient, parent: string) {
  return client.agent.findMany({
    where: { ancestors: { has: parent }, parent, createdByKey: { not: null }, status: { not: "revoked" } },
    select: { handle: true, createdByKey: true },
    orderBy: { id: "asc" },
  });
}

export async function rotateAgentKey(
  { by, handle }: AgentAction,
  { graceSeconds, revokeSubAgents }: Rotation,
) {
  const line = await requireLine(handle);
  return transaction(async (tx) => {
    const agent = (await lockTree(tx, line)).agent(handle);
    requireNotRevoked(agent);
    if (agent.team) throw new OutlayError("conflict", `${handle} is a team, and a team has no key.`);

    await endKeys(tx, { kind: "agent", owner: handle }, graceSeconds);
    const { key } = await issueKey(tx, "agent", handle);
    await recordAudit(tx.sql, {
      action: "agent.key_rotated",
      by,
      target: agentAccount(handle),
      detail: { graceSeconds },
    });

    const subAgents = (await findDelegated(tx.db, handle)).map((subAgent) => subAgent.handle);
    if (revokeSubAgents) await revokeTrees(tx, line, subAgents, by);
    return { key, subAgents };
  });
}

export async function listAgentKeys(handle: string, query: PageQuery) {
  await requireLine(handle);
  const [keys, delegated] = await Promise.all([
    db().apiKey.findMany(pageArguments(query, { kind: "agent", owner: handle })),
    findDelegated(db(), handle),
  ]);
  return toPage(keys, query, (key) => ({
    id: key.id,
    hint: key.hint,
    active: isKeyLive(key, now()),
    subAgents: delegated
      .filter(({ createdByKey }) => createdByKey === key.id)
      .map((subAgent) => subAgent.handle),
    createdAt: key.createdAt.toISOString(),
    expiresAt: key.expiresAt?.toISOString() ?? null,
  }));
}

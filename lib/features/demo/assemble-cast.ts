import { createAgent as operation } from "@/lib/contracts/agents";
import { type AgentActor, ROLES, SYSTEM, type UserActor } from "@/lib/domain/actor";
import { db } from "@/lib/platform/database";
import { createAgent } from "../agents/create-agent";
import { hashPassword } from "../people/password-hash";
import { addUser, changePeople, toUserActor } from "../people/user-records";
import { AGENTS, PEOPLE } from "./cast";

export type People = Record<"admin" | "reviewer", UserActor>;

/** Each run puts the demo's people back as they were, so the sign-in that it prints always works. */
export async function assemblePeople(password: string): Promise<People> {
  const passwordHash = await hashPassword(password);
  return changePeople(async (tx) => {
    for (const role of ROLES) {
      const fields = { ...PEOPLE[role], role, passwordHash };
      const { count } = await tx.db.user.updateMany({
        where: { email: fields.email, removedAt: null },
        data: fields,
      });
      if (count === 0) await addUser(tx, fields, { through: "demo" }, SYSTEM);
    }
    const actorOf = async ({ email }: { email: string }) =>
      toUserActor(await tx.db.user.findUniqueOrThrow({ where: { email } }));
    return { admin: await actorOf(PEOPLE.admin), reviewer: await actorOf(PEOPLE.reviewer) };
  });
}

export async function assembleAgents(admin: UserActor): Promise<void> {
  for (const { madeBy, ...member } of AGENTS) {
    if (await db().agent.count({ where: { handle: member.handle } })) continue;
    await createAgent(madeBy ? await asAgent(madeBy) : admin, operation.body.parse(member));
  }
}

/** With its newest key, so that it carries on after a visitor rotates one. */
export async function asAgent(handle: string): Promise<AgentActor> {
  const where = { kind: "agent", owner: handle };
  const { id } = await db().apiKey.findFirstOrThrow({ where, orderBy: { id: "desc" }, select: { id: true } });
  return { kind: "agent", id, name: handle };
}

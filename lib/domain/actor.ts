/** In rising order: each role may do all that the one before it may. */
export const ROLES = ["viewer", "reviewer", "admin"] as const;
export type Role = (typeof ROLES)[number];

export interface UserActor {
  kind: "user";
  id: string;
  name: string;
  role: Role;
}

export interface AdminKeyActor {
  kind: "admin_key";
  id: string;
  name: string;
  role: "admin";
}

export interface AgentActor {
  kind: "agent";
  /** The id of the key that it presented. */
  id: string;
  /** Its handle. */
  name: string;
}

export interface MerchantActor {
  kind: "merchant";
  /** The id of the key that it presented. */
  id: string;
  /** Its handle. */
  name: string;
}

export interface SystemActor {
  kind: "system";
  id: string;
  name: string;
}

export type Staff = UserActor | AdminKeyActor;
export type Caller = Staff | AgentActor | MerchantActor;
export type Actor = Caller | SystemActor;

export const ACTOR_KINDS = ["user", "admin_key", "agent", "merchant", "system"] as const;
export const SYSTEM: SystemActor = { kind: "system", id: "outlay", name: "Outlay" };

export function isStaff(actor: Actor): actor is Staff {
  return actor.kind === "user" || actor.kind === "admin_key";
}

export function hasRole(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

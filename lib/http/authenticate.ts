import { OutlayError } from "@/lib/contracts/errors";
import type { Access } from "@/lib/contracts/operation";
import { type Caller, hasRole, isStaff } from "@/lib/domain/actor";
import { identifyKey } from "@/lib/features/keys/identify-key";
import { toUserActor } from "@/lib/features/people/user-records";
import type { SignedIn } from "@/lib/features/sign-in/sessions";
import { refuseCrossSiteWrite } from "./refuse-cross-site";
import { readSession } from "./session-cookie";

export function bearerKey(request: Request): string | undefined {
  const header = request.headers.get("authorization");
  if (header === null) return undefined;
  const key = /^bearer\s+(\S+)$/i.exec(header.trim())?.[1];
  if (!key) throw new OutlayError("invalid_key", 'The Authorization header must read "Bearer KEY".');
  return key;
}

export async function authenticate(request: Request): Promise<Caller> {
  const key = bearerKey(request);
  if (key !== undefined) return identifyKey(key);
  return toUserActor((await authenticateSession(request)).user);
}

export async function authenticateSession(request: Request): Promise<SignedIn> {
  const signedIn = await readSession(request.headers);
  if (!signedIn)
    throw new OutlayError("invalid_key", 'Sign in, or send a key as "Authorization: Bearer KEY".');
  refuseCrossSiteWrite(request);
  return signedIn;
}

const NEEDS: Record<Access, string> = {
  viewer: "a signed-in user or an admin key",
  reviewer: "a reviewer or an admin",
  admin: "an admin",
  user: "a signed-in user",
  agent: "an agent's key",
  merchant: "a merchant's key",
  anyone: "anyone",
};

function admits(access: Access, caller: Caller): boolean {
  if (access === "anyone") return true;
  if (access === "agent" || access === "merchant" || access === "user") return caller.kind === access;
  return isStaff(caller) && hasRole(caller.role, access);
}

export function authorize(caller: Caller, who: readonly Access[]): void {
  if (who.some((access) => admits(access, caller))) return;
  throw new OutlayError("forbidden", `This needs ${who.map((access) => NEEDS[access]).join(", or ")}.`);
}

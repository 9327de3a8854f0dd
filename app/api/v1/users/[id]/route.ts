import { changeRole, removeUser } from "@/lib/contracts/people";
import { endUser, setRole } from "@/lib/features/people/manage-users";
import { route } from "@/lib/http/route";

export const PATCH = route(changeRole, ({ params, body, caller }) => setRole(params.id, body.role, caller));
export const DELETE = route(removeUser, ({ params, caller }) => endUser(params.id, caller));

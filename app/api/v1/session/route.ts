import { editOwnUser } from "@/lib/contracts/people";
import { getSession } from "@/lib/contracts/sessions";
import { renameSelf } from "@/lib/features/people/manage-users";
import { toUserView } from "@/lib/features/people/user-records";
import { authenticateSession } from "@/lib/http/authenticate";
import { route } from "@/lib/http/route";

export const GET = route(getSession, async ({ request }) =>
  toUserView((await authenticateSession(request)).user),
);
export const PATCH = route(editOwnUser, ({ caller, body }) => renameSelf(caller, body.name));

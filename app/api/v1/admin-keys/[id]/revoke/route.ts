import { revokeAdminKey } from "@/lib/contracts/people";
import { endAdminKey } from "@/lib/features/keys/admin-keys";
import { route } from "@/lib/http/route";

export const POST = route(revokeAdminKey, ({ params, caller }) => endAdminKey(params.id, caller));

import { createAdminKey, listAdminKeys } from "@/lib/contracts/people";
import { issueAdminKey, readAdminKeys } from "@/lib/features/keys/admin-keys";
import { route } from "@/lib/http/route";

export const GET = route(listAdminKeys, ({ query }) => readAdminKeys(query));
export const POST = route(createAdminKey, ({ body, caller }) => issueAdminKey(body.name, caller));

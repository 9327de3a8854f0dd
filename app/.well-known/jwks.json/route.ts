import * as api from "@/lib/contracts/evidence";
import { getPublicKeys } from "@/lib/features/evidence/signing-keys";
import { Reply, route } from "@/lib/http/route";

// Public, so that a page on another site can check a receipt.
const headers = { "access-control-allow-origin": "*" };

export const GET = route(api.getPublicKeys, async () => new Reply(await getPublicKeys(), { headers }));

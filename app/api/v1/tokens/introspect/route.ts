import * as api from "@/lib/contracts/charges";
import { introspectToken } from "@/lib/features/charges/tokens";
import { route } from "@/lib/http/route";

export const POST = route(api.introspectToken, ({ caller, body }) => introspectToken(caller, body.token));

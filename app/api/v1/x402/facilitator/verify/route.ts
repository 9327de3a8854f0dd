import * as api from "@/lib/contracts/x402";
import { verifyIou } from "@/lib/features/x402/facilitator";
import { route } from "@/lib/http/route";

export const POST = route(api.verifyIou, ({ caller, body }) => verifyIou(caller, body));

import * as api from "@/lib/contracts/x402";
import { confirmPayee, listPayees } from "@/lib/features/x402/payees";
import { route } from "@/lib/http/route";

export const GET = route(api.listX402Payees, ({ query }) => listPayees(query));
export const POST = route(api.confirmX402Payee, ({ caller, body }) => confirmPayee(caller, body));

import * as api from "@/lib/contracts/x402";
import { removePayee } from "@/lib/features/x402/payees";
import { route } from "@/lib/http/route";

export const DELETE = route(api.removeX402Payee, ({ caller, params }) => removePayee(caller, params.id));

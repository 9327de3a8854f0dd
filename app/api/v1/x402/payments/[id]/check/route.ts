import * as api from "@/lib/contracts/x402";
import { checkPayment } from "@/lib/features/x402/watch-chain";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.checkX402Payment, async ({ caller, params, body }) =>
  toDecisionView(await checkPayment(caller, params.id, body.transaction ?? null)),
);

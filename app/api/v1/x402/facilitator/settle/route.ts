import * as api from "@/lib/contracts/x402";
import { settleIou } from "@/lib/features/x402/facilitator";
import { route } from "@/lib/http/route";

export const POST = route(api.settleIou, ({ caller, body, idempotencyKey }) =>
  settleIou(caller, body, idempotencyKey),
);

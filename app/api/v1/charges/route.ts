import * as api from "@/lib/contracts/charges";
import { createCharge } from "@/lib/features/charges/create-charge";
import { Reply, route } from "@/lib/http/route";

export const POST = route(api.createCharge, async ({ caller, body, idempotencyKey }) => {
  const outcome = await createCharge(caller, body, idempotencyKey);
  return new Reply(outcome, { status: "paymentRequest" in outcome ? 402 : 200 });
});

import * as api from "@/lib/contracts/x402";
import { payChallenge } from "@/lib/features/x402/pay-challenge";
import { readRunId } from "@/lib/http/read-headers";
import { Reply, route } from "@/lib/http/route";

export const POST = route(api.createX402Payment, async ({ caller, body, request, idempotencyKey }) => {
  const payment = await payChallenge(caller, { ...body, runId: readRunId(request) }, idempotencyKey);
  return new Reply(payment, { status: payment.status === "approved" ? 200 : 402 });
});

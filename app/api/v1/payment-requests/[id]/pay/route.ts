import * as api from "@/lib/contracts/charges";
import { payPaymentRequest } from "@/lib/features/charges/payment-requests";
import { readRunId } from "@/lib/http/read-headers";
import { paymentReply } from "@/lib/http/replies";
import { route } from "@/lib/http/route";

export const POST = route(
  api.payPaymentRequest,
  async ({ caller, params, body, request, idempotencyKey }) => {
    const terms = { ...body, runId: readRunId(request) };
    return paymentReply(await payPaymentRequest(caller, params.id, terms, idempotencyKey));
  },
);

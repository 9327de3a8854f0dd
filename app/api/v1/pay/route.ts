import * as api from "@/lib/contracts/payments";
import { pay } from "@/lib/features/payments/pay";
import { readRunId } from "@/lib/http/read-headers";
import { paymentReply } from "@/lib/http/replies";
import { route } from "@/lib/http/route";

export const POST = route(
  api.pay,
  async ({ caller, body, request, idempotencyKey }) =>
    paymentReply(await pay(caller, { ...body, runId: readRunId(request, body.runId) }, idempotencyKey)),
  { checksKeyUnderLock: true },
);

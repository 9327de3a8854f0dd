import { OutlayError } from "@/lib/contracts/errors";
import * as api from "@/lib/contracts/payments";
import { formatAmount } from "@/lib/domain/money";
import { pay, spendingPowerAfter } from "@/lib/features/payments/pay";
import { readRunId } from "@/lib/http/read-headers";
import { paymentReply } from "@/lib/http/replies";
import { route } from "@/lib/http/route";

export const POST = route(
  api.payFlat,
  async ({ caller, body: { from, to, amount, memo }, request, idempotencyKey }) => {
    if (from && from !== caller.name) {
      throw new OutlayError("forbidden", `This key is ${caller.name}'s, and cannot pay from "${from}".`, {
        field: "from",
      });
    }
    const decision = await pay(
      caller,
      { amount, to, purpose: memo ?? "", runId: readRunId(request) },
      idempotencyKey,
    );
    if (decision.status !== "approved") return paymentReply(decision);
    return {
      txn_id: decision.id,
      balance_remaining: Number(formatAmount(await spendingPowerAfter(decision))),
    };
  },
  { checksKeyUnderLock: true },
);

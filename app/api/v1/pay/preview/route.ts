import * as api from "@/lib/contracts/payments";
import { previewPayment } from "@/lib/features/payments/pay";
import { readRunId } from "@/lib/http/read-headers";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.previewPayment, async ({ caller, body, request }) => {
  const decision = await previewPayment(caller, { ...body, runId: readRunId(request, body.runId) });
  const { status, reasons, details, warnings, remaining } = toDecisionView(decision);
  return { wouldBe: status, reasons, details, warnings, remaining };
});

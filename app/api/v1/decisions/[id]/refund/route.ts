import * as api from "@/lib/contracts/decisions";
import { refundDecision } from "@/lib/features/decisions/refund-decision";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.refundDecision, async (call) =>
  toDecisionView(await refundDecision(onDecision(call), call.body.amount)),
);

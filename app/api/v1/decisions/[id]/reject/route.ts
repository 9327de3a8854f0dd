import * as api from "@/lib/contracts/decisions";
import { rejectDecision } from "@/lib/features/approvals/reject-decision";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.rejectDecision, async (call) =>
  toDecisionView(await rejectDecision(onDecision(call), call.body.note)),
);

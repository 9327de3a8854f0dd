import * as api from "@/lib/contracts/decisions";
import { approveDecision } from "@/lib/features/approvals/approve-decision";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.approveDecision, async (call) =>
  toDecisionView(await approveDecision(onDecision(call), call.body)),
);

import * as api from "@/lib/contracts/decisions";
import { cancelDecision } from "@/lib/features/approvals/reject-decision";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.cancelDecision, async (call) =>
  toDecisionView(await cancelDecision(onDecision(call))),
);

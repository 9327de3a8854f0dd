import * as api from "@/lib/contracts/decisions";
import { settleDecision } from "@/lib/features/decisions/close-hold";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.settleDecision, async (call) =>
  toDecisionView(await settleDecision(onDecision(call), call.body.amount)),
);

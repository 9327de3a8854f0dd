import * as api from "@/lib/contracts/decisions";
import { claimDecision } from "@/lib/features/decisions/claim-decision";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.claimDecision, async (call) =>
  toDecisionView(await claimDecision(onDecision(call), call.body)),
);

import * as api from "@/lib/contracts/decisions";
import { releaseDecision } from "@/lib/features/decisions/close-hold";
import { onDecision } from "@/lib/http/actions";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const POST = route(api.releaseDecision, async (call) =>
  toDecisionView(await releaseDecision(onDecision(call))),
);

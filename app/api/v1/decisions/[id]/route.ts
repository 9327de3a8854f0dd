import * as api from "@/lib/contracts/decisions";
import { waitForDecision } from "@/lib/features/decisions/wait-for-decision";
import { route } from "@/lib/http/route";
import { toDecisionView } from "@/lib/records/decision-view";

export const GET = route(api.getDecision, async ({ caller, params, query, request }) =>
  toDecisionView(await waitForDecision(caller, params.id, query.wait, request.signal)),
);

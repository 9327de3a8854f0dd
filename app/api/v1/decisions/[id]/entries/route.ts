import * as api from "@/lib/contracts/decisions";
import { listDecisionEntries } from "@/lib/features/decisions/read-decisions";
import { route } from "@/lib/http/route";

export const GET = route(api.listDecisionEntries, async ({ caller, params }) => ({
  data: await listDecisionEntries(caller, params.id),
}));

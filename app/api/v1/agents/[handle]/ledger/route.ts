import * as api from "@/lib/contracts/agents";
import { getAgentLedger } from "@/lib/features/agents/read-agents";
import { route } from "@/lib/http/route";

export const GET = route(api.getAgentLedger, ({ caller, params, query }) =>
  getAgentLedger(caller, params.handle, query),
);

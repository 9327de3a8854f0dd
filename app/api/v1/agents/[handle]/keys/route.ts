import * as api from "@/lib/contracts/agents";
import { listAgentKeys } from "@/lib/features/agents/agent-keys";
import { route } from "@/lib/http/route";

export const GET = route(api.listAgentKeys, ({ params, query }) => listAgentKeys(params.handle, query));

import * as api from "@/lib/contracts/agents";
import { getAgent } from "@/lib/features/agents/read-agents";
import { readRunId } from "@/lib/http/read-headers";
import { route } from "@/lib/http/route";

export const GET = route(api.getMe, ({ caller, request }) => getAgent(caller.name, readRunId(request)));

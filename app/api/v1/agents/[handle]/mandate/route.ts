import * as api from "@/lib/contracts/agents";
import { editAgentMandate } from "@/lib/features/agents/edit-mandate";
import { onAgent } from "@/lib/http/actions";
import { readExpectedVersion } from "@/lib/http/read-headers";
import { agentReply } from "@/lib/http/replies";
import { route } from "@/lib/http/route";

export const PATCH = route(api.editMandate, async (call) =>
  agentReply(await editAgentMandate(onAgent(call), call.body, readExpectedVersion(call.request))),
);

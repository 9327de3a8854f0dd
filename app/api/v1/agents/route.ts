import * as api from "@/lib/contracts/agents";
import { createAgent } from "@/lib/features/agents/create-agent";
import { listAgents } from "@/lib/features/agents/read-agents";
import { route } from "@/lib/http/route";

export const GET = route(api.listAgents, ({ query }) => listAgents(query));

export const POST = route(api.createAgent, ({ caller, body, idempotencyKey }) =>
  createAgent(caller, body, idempotencyKey),
);

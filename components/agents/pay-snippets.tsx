"use client";

import { CodeSnippets, type Snippet } from "@/components/ui/code-snippet";
import { useOrigin } from "@/lib/client/use-preferences";
import type { AgentView } from "@/lib/contracts/agents";

const ANY_VENDOR = "example.com";

export function curlPayment(origin: string, to = ANY_VENDOR, agentKey = "$OUTLAY_AGENT_KEY"): string {
  const body = JSON.stringify({ amount: "0.05", to, purpose: "A first payment" });
  return `curl ${origin}/api/v1/pay \\
  -H "Authorization: Bearer ${agentKey}" \\
  -H "Content-Type: application/json" \\
  -d '${body.replaceAll("'", "'\\''")}'`;
}

function snippetsFor(origin: string, to: string, agentKey: string | undefined): [Snippet, ...Snippet[]] {
  const counterparty = JSON.stringify(to);
  const typescript = `import { Outlay } from "@outlay/sdk";

// The key is read from OUTLAY_AGENT_KEY.
const outlay = new Outlay({ baseUrl: "${origin}" });

let decision = await outlay.pay({ amount: "0.05", to: ${counterparty}, purpose: "A first payment" });
if (decision.status === "queued") decision = await outlay.waitForDecision(decision.id);
console.log(decision.status, decision.reasons);`;

  const python = `from outlay import Outlay

# The key is read from OUTLAY_AGENT_KEY.
outlay = Outlay(base_url="${origin}")

decision = outlay.pay("0.05", to=${counterparty}, purpose="A first payment")
if decision.status == "queued":
    decision = outlay.wait(decision.id)
print(decision.status, decision.reasons)`;

  const mcp = `claude mcp add --transport http outlay ${origin}/mcp \\
  --header "Authorization: Bearer ${agentKey ?? "$OUTLAY_AGENT_KEY"}"`;

  return [
    { label: "curl", code: curlPayment(origin, to, agentKey) },
    { label: "TypeScript", code: typescript },
    { label: "Python", code: python },
    { label: "MCP", code: mcp },
  ];
}

/** A first payment, ready to paste, to a counterparty that the agent's mandate allows. */
export function PaySnippets({ agent, agentKey }: { agent: AgentView; agentKey?: string }) {
  const to = agent.mandate?.allowedCounterparties?.[0] ?? ANY_VENDOR;
  return <CodeSnippets snippets={snippetsFor(useOrigin(), to, agentKey)} />;
}

import { GET as agents } from "@/app/api/v1/agents/route";
import { AgentsScreen } from "@/components/agents/agents-screen";
import { WHOLE_LIST } from "@/lib/client/shared-reads";
import { listAgents } from "@/lib/contracts/agents";
import { pages, Prefetch } from "../prefetch";

export const metadata = { title: "Agents" };

export default function AgentsPage() {
  return (
    <Prefetch reads={[pages(listAgents, agents, WHOLE_LIST)]}>
      <AgentsScreen />
    </Prefetch>
  );
}

import { unescape } from "node:querystring";
import { GET as agent } from "@/app/api/v1/agents/[handle]/route";
import { GET as agents } from "@/app/api/v1/agents/route";
import { AgentScreen } from "@/components/agent/agent-screen";
import { WHOLE_LIST } from "@/lib/client/shared-reads";
import { getAgent, listAgents } from "@/lib/contracts/agents";
import { normalizeHandle } from "@/lib/domain/names";
import { pages, Prefetch, subject } from "../../prefetch";

interface Props {
  params: Promise<{ handle: string }>;
}

// Unlike decodeURIComponent, this leaves a stray percent sign alone, so such an address is a 404.
const handleOf = async ({ params }: Props) => normalizeHandle(unescape((await params).handle));

export async function generateMetadata(props: Props) {
  return { title: await handleOf(props) };
}

export default async function AgentPage(props: Props) {
  const handle = await handleOf(props);
  return (
    <Prefetch
      reads={[subject(getAgent, agent, { params: { handle } }), pages(listAgents, agents, WHOLE_LIST)]}
    >
      <AgentScreen handle={handle} />
    </Prefetch>
  );
}

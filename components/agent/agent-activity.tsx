"use client";

import { flattenTree } from "@/components/agents/agent-tree";
import { AgentsTable } from "@/components/agents/agents-table";
import { useSpendRange } from "@/components/charts/range-picker";
import { SpendCard } from "@/components/charts/spend-card";
import { CounterpartiesCard, RunsCard } from "@/components/charts/split-cards";
import { Ledger } from "@/components/ledger/ledger";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { useAgents } from "@/lib/client/use-agents";
import type { AgentView } from "@/lib/contracts/agents";
import { BalanceCard } from "./balance-card";
import { LimitsCard } from "./limits-card";

function SubAgents({ agent }: { agent: AgentView }) {
  const { data } = useAgents();
  const rows = flattenTree(data ?? [], agent.handle);
  if (!data || (rows.length === 0 && !agent.team)) return null;
  const title = agent.team ? "Agents in this team" : "Sub-agents";
  return (
    <Card title={title} description="What they spend counts against its limits too.">
      {rows.length > 0 ? (
        <AgentsTable label={title} rows={rows} />
      ) : (
        <EmptyState compact title="None yet">
          Choose {agent.handle} as the parent of a new agent.
        </EmptyState>
      )}
    </Card>
  );
}

export function AgentActivity({ agent }: { agent: AgentView }) {
  const range = useSpendRange(agent.mandate?.timeZone ?? "UTC", agent.handle);
  const isParent = useAgents().data?.some(({ parent }) => parent === agent.handle);
  const ledgerAgent = isParent ? undefined : agent.handle;
  return (
    <div className="flex flex-col gap-5">
      <div className="grid gap-5 xl:grid-cols-[minmax(0,1fr)_21rem]">
        <SpendCard range={range} mandate={agent.mandate} />
        <div className="grid grid-rows-[auto_1fr] gap-5">
          <BalanceCard agent={agent} />
          <LimitsCard agent={agent} />
        </div>
      </div>
      <div className="grid gap-5 md:grid-cols-2">
        <CounterpartiesCard range={range} ledgerAgent={ledgerAgent} />
        <RunsCard range={range} ledgerAgent={ledgerAgent} />
      </div>
      <SubAgents agent={agent} />
      {!agent.team && <Ledger agent={agent.handle} />}
    </div>
  );
}

"use client";

import { useState } from "react";
import type { CreatedAgent } from "@/components/agents/new-agent-form";
import { OpenAlertsCard } from "@/components/alerts/open-alerts-card";
import { useSpendRange } from "@/components/charts/range-picker";
import { SpendCard } from "@/components/charts/spend-card";
import { CounterpartiesCard } from "@/components/charts/split-cards";
import { ControlsButton } from "@/components/controls/controls-switches";
import { Loaded } from "@/components/ui/loaded";
import { PageHeader } from "@/components/ui/page-header";
import { useAgents } from "@/lib/client/use-agents";
import { usePreferences } from "@/lib/client/use-preferences";
import type { AgentView } from "@/lib/contracts/agents";
import { FirstSteps } from "./first-steps";
import { HeadlineFigures } from "./headline-figures";
import { NearLimitsCard } from "./near-limits-card";
import { ActivityCard, WaitingCard } from "./payment-lines";

function Dashboard({ agents }: { agents: AgentView[] }) {
  const range = useSpendRange(usePreferences().timeZone);
  return (
    <>
      <PageHeader title="Overview" actions={<ControlsButton />} />
      <HeadlineFigures agents={agents} />
      <div className="grid gap-5 xl:grid-cols-3">
        <div className="grid min-w-0 gap-5 xl:col-start-3 xl:row-start-1">
          <WaitingCard />
        </div>
        <div className="grid min-w-0 xl:col-span-2 xl:row-start-1">
          <SpendCard range={range} />
        </div>
        <OpenAlertsCard className="xl:col-span-3" />
        <CounterpartiesCard range={range} />
        <NearLimitsCard />
        <ActivityCard />
      </div>
    </>
  );
}

export function OverviewScreen() {
  const agents = useAgents();
  // The first agent's key is shown once, so the walk-through stays until its user leaves it.
  const [first, setFirst] = useState<CreatedAgent | null>(null);
  return (
    <Loaded query={agents}>
      {(all) =>
        all.length === 0 || first ? (
          <FirstSteps created={first} onCreated={setFirst} onFinish={() => setFirst(null)} />
        ) : (
          <Dashboard agents={all} />
        )
      }
    </Loaded>
  );
}

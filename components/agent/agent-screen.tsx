"use client";

import { useQueryState } from "nuqs";
import { PaySnippets } from "@/components/agents/pay-snippets";
import { AlertRulesCard } from "@/components/alerts/alert-rules-card";
import { OpenAlertsCard } from "@/components/alerts/open-alerts-card";
import { MandateEditor } from "@/components/mandate/mandate-editor";
import { MandateVersions } from "@/components/mandate/mandate-versions";
import { Card, CardBody } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { Tabs } from "@/components/ui/tabs";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { getAgent, type AgentView } from "@/lib/contracts/agents";
import { AgentActivity } from "./agent-activity";
import { AgentHeader } from "./agent-header";
import { KeysCard } from "./keys-card";

function AgentTabs({ agent }: { agent: AgentView }) {
  const [chosen, choose] = useQueryState("tab", { defaultValue: "activity" });
  const mandate = (
    <div className="flex flex-col gap-5">
      <MandateEditor agent={agent} />
      <MandateVersions handle={agent.handle} />
    </div>
  );
  const keys = (
    <div className="flex flex-col gap-5">
      <KeysCard agent={agent} />
      <Card
        title="Ask before spending"
        description="Put the key in OUTLAY_AGENT_KEY. Only an approved payment answers 200."
      >
        <CardBody>
          <PaySnippets agent={agent} />
        </CardBody>
      </Card>
    </div>
  );
  const alerts = (
    <div className="flex flex-col gap-5">
      <OpenAlertsCard agent={agent.handle} />
      <AlertRulesCard agent={agent} />
    </div>
  );
  const tabs = [
    { value: "activity", label: "Activity", content: <AgentActivity agent={agent} /> },
    { value: "mandate", label: "Mandate", content: mandate, keep: true },
    { value: "alerts", label: "Alerts", content: alerts, keep: true },
    ...(agent.team ? [] : [{ value: "keys", label: "Keys and code", content: keys }]),
  ];
  const value = tabs.some((tab) => tab.value === chosen) ? chosen : "activity";
  return <Tabs label="Sections" tabs={tabs} value={value} onValueChange={(next) => void choose(next)} />;
}

export function AgentScreen({ handle }: { handle: string }) {
  const query = useOperation(getAgent, { params: { handle } }, { pollMs: POLL_MS });
  return (
    <Loaded query={query}>
      {(agent) => (
        <>
          <AgentHeader agent={agent} />
          <AgentTabs agent={agent} />
        </>
      )}
    </Loaded>
  );
}

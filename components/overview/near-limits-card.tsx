"use client";

import { Gauge } from "lucide-react";
import { LimitFigures, LimitMeter } from "@/components/agents/limit-meter";
import { RULE_LABELS } from "@/components/mandate/describe-mandate";
import { AgentLink } from "@/components/review/parties";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import { EmptyState } from "@/components/ui/states";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useOperation } from "@/lib/client/use-operation";
import { listNearLimits } from "@/lib/contracts/insights";

const NEAR = { percent: 10, limit: 4 };

export function NearLimitsCard() {
  const query = useOperation(listNearLimits, { query: NEAR }, { pollMs: POLL_MS });
  return (
    <Card title="Nearest a limit">
      <Loaded query={query}>
        {({ data }) =>
          data.length === 0 ? (
            <EmptyState compact icon={Gauge} title="Every agent has room">
              None has used {NEAR.percent}% of a limit.
            </EmptyState>
          ) : (
            <ul className="flex flex-col gap-3.5 p-4 tabular-nums">
              {data.map((use) => (
                <li key={use.agent} className="flex flex-col gap-1">
                  <p className="flex justify-between gap-3 font-medium">
                    <AgentLink handle={use.agent} className="truncate" /> {use.percent}%
                  </p>
                  <LimitMeter use={use} />
                  <p className="flex flex-wrap justify-between gap-x-3 text-xs text-muted">
                    <span>{RULE_LABELS[use.rule]}</span> <LimitFigures use={use} />
                  </p>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

"use client";

import { LimitFigures, LimitMeter, meteredLimits } from "@/components/agents/limit-meter";
import { describeRule, RULE_LABELS } from "@/components/mandate/describe-mandate";
import { UntrustedName } from "@/components/ui/agent-text";
import { Card, CardBody } from "@/components/ui/card";
import { Fact, Facts } from "@/components/ui/facts";
import { Money } from "@/components/ui/money";
import { RelativeTime } from "@/components/ui/time";
import { dollars, isZero } from "@/lib/client/money";
import type { AgentView } from "@/lib/contracts/agents";

const UNMETERED = [
  "perCallLimit",
  "perRunLimit",
  "requireApprovalAbove",
  "requireTwoApprovalsAbove",
] as const;

export function LimitsCard({ agent }: { agent: AgentView }) {
  const { mandate } = agent;
  const metered = meteredLimits(agent);
  return (
    <Card title="Limits">
      <CardBody>
        {metered.map((use) => (
          <div key={use.rule} className="flex flex-col gap-1.5 tabular-nums">
            <p className="flex flex-wrap justify-between gap-x-3">
              <span className="font-medium">{RULE_LABELS[use.rule]}</span> <LimitFigures use={use} />
            </p>
            <LimitMeter use={use} />
            <p className="flex flex-wrap justify-between gap-x-3 text-xs text-muted">
              <span>
                <Money amount={use.remaining} /> left{!isZero(use.held) && `, ${dollars(use.held)} held`}
              </span>
              {use.resetsAt && (
                <span>
                  Resets <RelativeTime time={use.resetsAt} />
                </span>
              )}
            </p>
          </div>
        ))}
        {metered.length === 0 && (
          <p className="text-muted">
            {mandate ? "No calendar or total limit of its own." : "No mandate yet."}
          </p>
        )}
        {mandate && (
          <Facts className="border-t pt-4 tabular-nums">
            {UNMETERED.filter((rule) => mandate[rule] !== null).map((rule) => (
              <Fact key={rule} label={RULE_LABELS[rule]}>
                {describeRule(mandate, rule)}
              </Fact>
            ))}
            <Fact label="May pay">
              <UntrustedName
                text={
                  mandate.allowedCounterparties ? describeRule(mandate, "allowedCounterparties") : "Anyone"
                }
              />
            </Fact>
          </Facts>
        )}
      </CardBody>
    </Card>
  );
}

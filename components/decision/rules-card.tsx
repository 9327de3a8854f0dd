"use client";

import { CircleCheck, CircleX, Eye } from "lucide-react";
import Link from "next/link";
import { UntrustedName } from "@/components/ui/agent-text";
import { Card } from "@/components/ui/card";
import { cn } from "@/components/ui/cn";
import { Loaded } from "@/components/ui/loaded";
import { agentHref } from "@/lib/client/addresses";
import { WHOLE_LIST } from "@/lib/client/shared-reads";
import { usePages } from "@/lib/client/use-operation";
import { listMandateVersions } from "@/lib/contracts/agents";
import type { DecisionView } from "@/lib/contracts/decisions";
import { checkRules, type RuleCheck } from "./rule-checks";

const RESULTS = {
  failed: { icon: CircleX, colour: "text-bad", word: "Failed" },
  review: { icon: Eye, colour: "text-warn", word: "Sent to review" },
  passed: { icon: CircleCheck, colour: "text-good", word: "Passed" },
};

function Check({ result, label, text }: RuleCheck) {
  const { icon: Icon, colour, word } = RESULTS[result];
  return (
    <li className="flex gap-2.5 px-4 py-2.5">
      <Icon aria-hidden className={cn("mt-0.5 size-4 shrink-0", colour)} />
      <div className={cn("flex min-w-0 flex-1 gap-x-2", result === "passed" ? "flex-wrap" : "flex-col")}>
        <UntrustedName text={label} className="font-medium" />
        <UntrustedName text={text} className="text-muted tabular-nums" />
      </div>
      <span className={cn("shrink-0 text-xs/5", result === "passed" ? "text-muted" : colour)}>{word}</span>
    </li>
  );
}

export function RulesCard({ decision }: { decision: DecisionView }) {
  const { agent, mandateVersion } = decision;
  const versions = usePages(listMandateVersions, { params: { handle: agent }, ...WHOLE_LIST }, { all: true });
  const checks = checkRules(
    decision,
    versions.data?.find(({ version }) => version === mandateVersion)?.mandate,
  );
  return (
    <Card
      title="Rules checked"
      actions={
        mandateVersion !== null && (
          <Link href={`${agentHref(agent)}?tab=mandate`} prefetch={false} className="link">
            Mandate version {mandateVersion}
          </Link>
        )
      }
    >
      <Loaded query={versions}>
        {() =>
          checks.length === 0 ? (
            <p className="p-4 text-muted">Its mandate sets no rule of its own.</p>
          ) : (
            <ul className="divide-y">
              {checks.map((check, index) => (
                <Check key={index} {...check} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

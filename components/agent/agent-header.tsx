"use client";

import { AgentActions } from "@/components/agents/agent-actions";
import { AgentLink } from "@/components/review/parties";
import { Badge, StatusBadge } from "@/components/ui/badge";
import { Stat, Stats } from "@/components/ui/facts";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { DateTime } from "@/components/ui/time";
import { useNowMs } from "@/lib/client/use-preferences";
import { plural } from "@/lib/client/wording";
import type { AgentView } from "@/lib/contracts/agents";

/** Why the agent cannot spend, if it cannot. */
function Stoppage({ agent }: { agent: AgentView }) {
  const nowMs = useNowMs();
  const { mandate, revokedAt, pausedThrough } = agent;
  if (revokedAt) {
    return (
      <Notice>
        Revoked on <DateTime time={revokedAt} />. It can never spend again.
      </Notice>
    );
  }
  if (pausedThrough) {
    return (
      <Notice tone="warn">
        It cannot spend while its parent <AgentLink handle={pausedThrough} className="underline" /> is paused.
      </Notice>
    );
  }
  if (agent.status === "paused")
    return (
      <Notice tone="warn">{agent.statusNote} Its payments are rejected until an admin resumes it.</Notice>
    );
  if (!mandate)
    return <Notice tone="warn">It has no mandate, so it can spend nothing until an admin saves one.</Notice>;
  if (!mandate.expiresAt || Date.parse(mandate.expiresAt) > nowMs) return null;
  return (
    <Notice tone="warn">
      Its mandate expired on <DateTime time={mandate.expiresAt} />, so it can spend nothing until an admin
      extends it.
    </Notice>
  );
}

export function AgentHeader({ agent }: { agent: AgentView }) {
  return (
    <>
      <PageHeader
        back={{ href: "/agents", label: "Agents" }}
        title={<bdi>{agent.handle}</bdi>}
        badge={
          <>
            <StatusBadge status={agent.status} />
            {agent.team && <Badge>Team</Badge>}
          </>
        }
        description={
          <>
            Created <DateTime time={agent.createdAt} format="date" />
            {agent.parent && (
              <>
                {agent.delegated ? " by its parent " : " under "}
                <AgentLink handle={agent.parent} className="link" />
              </>
            )}
          </>
        }
        actions={<AgentActions agent={agent} />}
      />
      <Stoppage agent={agent} />
      <Stats>
        <Stat label="Spent today" note={`In ${agent.mandate?.timeZone ?? "UTC"}`}>
          <Money amount={agent.spent.day} />
        </Stat>
        <Stat
          label="Spent this month"
          note={
            <>
              <Money amount={agent.spent.total} /> in all
            </>
          }
        >
          <Money amount={agent.spent.month} />
        </Stat>
        <Stat
          label="Held"
          note={
            agent.queuedCount > 0
              ? `${plural(agent.queuedCount, "request")} in the queue`
              : "Set aside, not yet final"
          }
        >
          <Money amount={agent.held} />
        </Stat>
        <Stat label="Room left" note="Under its tightest limit">
          {agent.remaining === null ? "No limit" : <Money amount={agent.remaining} />}
        </Stat>
      </Stats>
    </>
  );
}

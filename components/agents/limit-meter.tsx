import { Meter } from "@/components/ui/meter";
import { Money } from "@/components/ui/money";
import { capitalize } from "@/lib/client/form-errors";
import { dollars, isZero, shareOf } from "@/lib/client/money";
import type { AgentView } from "@/lib/contracts/agents";
import { limitName } from "@/lib/domain/explain";
import { formatAmount, toNanos } from "@/lib/domain/money";

export type LimitView = AgentView["limits"][number];

/** A run limit starts afresh with each run, so it has no one level to draw. */
export function meteredLimits(agent: AgentView): LimitView[] {
  return agent.limits.filter(({ rule }) => rule !== "perRunLimit");
}

/** All that counts against the limit, holds included. */
export function LimitFigures({ use: { limit, spent, held } }: { use: LimitView }) {
  return (
    <span className="whitespace-nowrap">
      <Money amount={formatAmount(toNanos(spent) + toNanos(held))} className="text-ink" />{" "}
      <span className="text-muted">
        of <Money amount={limit} />
      </span>
    </span>
  );
}

export function LimitMeter({ use, className }: { use: LimitView; className?: string }) {
  const { rule, limit, spent, held } = use;
  return (
    <Meter
      label={capitalize(limitName(rule))}
      spent={isZero(limit) ? 1 : shareOf(spent, limit)}
      held={shareOf(held, limit)}
      valueText={`${dollars(spent)} spent and ${dollars(held)} held, of ${dollars(limit)}`}
      className={className}
    />
  );
}

/** A line for each limit, small enough for a table's row. */
export function LimitLines({ agent }: { agent: AgentView }) {
  const { mandate } = agent;
  const limits = meteredLimits(agent);
  if (!mandate) return <span className="text-xs text-muted">No mandate, so it cannot spend</span>;
  if (limits.length === 0) {
    const caps = [
      mandate.perCallLimit && `${dollars(mandate.perCallLimit)} a call`,
      mandate.perRunLimit && `${dollars(mandate.perRunLimit)} a run`,
    ];
    return <span className="text-xs text-muted">{caps.filter(Boolean).join(", ") || "None of its own"}</span>;
  }
  return (
    <div className="grid grid-cols-[3.25rem_minmax(2.5rem,5.5rem)_auto] items-center gap-x-2 gap-y-0.5 text-xs text-muted">
      {limits.map((use) => (
        <div key={use.rule} className="contents">
          <span>{capitalize(use.rule.replace("Limit", ""))}</span>
          <LimitMeter use={use} />
          <LimitFigures use={use} />
        </div>
      ))}
    </div>
  );
}

import { cn } from "@/components/ui/cn";
import type { SpendSeries } from "@/lib/contracts/insights";

export const HELD_COLOUR = "var(--muted)";

export interface Series {
  name: string;
  /** Null for the others, taken together. */
  agent: string | null;
  colour: string;
  spent: string;
}

/** One series for each agent, in the order of each point's `byAgent`. */
export function seriesOf({ agents }: SpendSeries): Series[] {
  return agents.map(({ agent, spent }, index) => ({
    name: agent ?? "Others",
    agent,
    colour: agent === null ? "var(--series-other)" : `var(--series-${index + 1})`,
    spent,
  }));
}

export function Swatch({ colour, striped }: { colour: string; striped?: boolean }) {
  return (
    <span
      aria-hidden
      className={cn("size-2.5 shrink-0 rounded-xs", striped ? "border border-current striped" : "bg-current")}
      style={{ color: colour }}
    />
  );
}

import type { AgentView } from "@/lib/contracts/agents";

export interface TreeRow {
  agent: AgentView;
  depth: number;
  childCount: number;
}

function byStandingThenName(a: AgentView, b: AgentView): number {
  return (
    Number(a.status === "revoked") - Number(b.status === "revoked") ||
    a.handle.localeCompare(b.handle, "en", { numeric: true })
  );
}

/** The agents under `root`, each followed by its own sub-agents. */
export function flattenTree(agents: readonly AgentView[], root: string | null = null): TreeRow[] {
  const children = new Map<string | null, AgentView[]>();
  for (const agent of agents.toSorted(byStandingThenName)) {
    const siblings = children.get(agent.parent) ?? [];
    siblings.push(agent);
    children.set(agent.parent, siblings);
  }
  const rowsUnder = (parent: string | null, depth: number): TreeRow[] =>
    (children.get(parent) ?? []).flatMap((agent) => [
      { agent, depth, childCount: children.get(agent.handle)?.length ?? 0 },
      ...rowsUnder(agent.handle, depth + 1),
    ]);
  return rowsUnder(root, 0);
}

/** The rows that match, with the parents that place them. */
export function filterTree(rows: readonly TreeRow[], matches: (agent: AgentView) => boolean): TreeRow[] {
  const wanted = new Set<string | null>();
  for (const { agent } of rows.toReversed()) {
    if (matches(agent) || wanted.has(agent.handle)) wanted.add(agent.handle).add(agent.parent);
  }
  return rows.filter(({ agent }) => wanted.has(agent.handle));
}

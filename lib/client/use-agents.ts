import { listAgents } from "@/lib/contracts/agents";
import { WHOLE_LIST } from "./shared-reads";
import { usePages } from "./use-operation";

/** Every agent, which a tree needs: a parent can be on a later page than its children. */
export function useAgents(pollMs?: number) {
  return usePages(listAgents, WHOLE_LIST, { all: true, pollMs });
}

"use client";

import { Bot, Plus } from "lucide-react";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { SearchInput } from "@/components/ui/field";
import { LoadedList } from "@/components/ui/loaded";
import { PageHeader } from "@/components/ui/page-header";
import { EmptyState } from "@/components/ui/states";
import { Segmented } from "@/components/ui/tabs";
import { capitalize } from "@/lib/client/form-errors";
import { POLL_MS } from "@/lib/client/shared-reads";
import { useAgents } from "@/lib/client/use-agents";
import { useHasRole } from "@/lib/client/viewer";
import { normalizeHandle } from "@/lib/domain/names";
import { AGENT_STATUSES } from "@/lib/domain/standing";
import { filterTree, flattenTree } from "./agent-tree";
import { AgentsTable } from "./agents-table";
import { NewAgentDialog } from "./new-agent-dialog";

const STATUS_CHOICES = ["all", ...AGENT_STATUSES] as const;
const FILTERS = {
  search: parseAsString.withDefault(""),
  status: parseAsStringLiteral(STATUS_CHOICES).withDefault("all"),
};

export function AgentsScreen() {
  const agents = useAgents(POLL_MS);
  const isAdmin = useHasRole("admin");
  const [creating, setCreating] = useState(false);
  const [{ search, status }, setFilters] = useQueryStates(FILTERS);
  const hasAgents = Boolean(agents.data?.length);
  const rows =
    agents.data &&
    filterTree(
      flattenTree(agents.data),
      (agent) =>
        agent.handle.includes(normalizeHandle(search)) && (status === "all" || agent.status === status),
    );

  return (
    <>
      <PageHeader
        title="Agents"
        description="Who may spend, and how much room each has. A parent's figures include its sub-agents."
        actions={
          isAdmin && (
            <Button variant="primary" onClick={() => setCreating(true)}>
              <Plus aria-hidden /> New agent
            </Button>
          )
        }
      />
      {hasAgents && (
        <div role="search" className="flex flex-wrap gap-2">
          <SearchInput
            aria-label="Search agents"
            placeholder="Search agents"
            className="w-full sm:w-64"
            value={search}
            onChange={(event) => void setFilters({ search: event.target.value })}
          />
          <Segmented
            label="Status"
            className="max-sm:w-full"
            value={status}
            onValueChange={(next) => void setFilters({ status: next })}
            options={STATUS_CHOICES.map((value) => ({ value, label: capitalize(value) }))}
          />
        </div>
      )}
      <Card>
        <LoadedList
          query={{ ...agents, data: rows, hasMore: false }}
          onClearFilters={hasAgents && (() => void setFilters(null))}
          empty={
            <EmptyState
              icon={Bot}
              title="No agents yet"
              action={isAdmin && <Button onClick={() => setCreating(true)}>Start from a preset</Button>}
            >
              An agent is a key, and the rules for what it may spend. {!isAdmin && "An admin can create one."}
            </EmptyState>
          }
        >
          {(shown) => <AgentsTable label="Agents" rows={shown} />}
        </LoadedList>
      </Card>
      <NewAgentDialog open={creating} onOpenChange={setCreating} />
    </>
  );
}

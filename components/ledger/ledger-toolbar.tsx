"use client";

import { SlidersHorizontal } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { DayRange } from "@/components/ui/day-range";
import { SearchInput, Select } from "@/components/ui/field";
import { FilterChip } from "@/components/ui/filter-chip";
import { capitalize } from "@/lib/client/form-errors";
import { useAgents } from "@/lib/client/use-agents";
import { STATES, STATUSES } from "@/lib/domain/decision";
import type { LedgerFilters } from "./ledger-filters";

const MAX_SEARCH_LENGTH = 200;

interface ChoiceProps<Value> {
  label: string;
  value: Value | null;
  values: readonly Value[];
  nameOf?: (value: Value) => string;
  onChange: (value: Value | null) => void;
}

function Choice<Value extends string>({
  label,
  value,
  values,
  nameOf = capitalize,
  onChange,
}: ChoiceProps<Value>) {
  return (
    <Select
      aria-label={label}
      className="max-sm:flex-1 max-sm:basis-2/5 sm:max-w-44"
      value={value ?? ""}
      onChange={(event) => onChange((event.target.value || null) as Value | null)}
    >
      <option value="">Any {label.toLowerCase()}</option>
      {values.map((choice) => (
        <option key={choice} value={choice}>
          {nameOf(choice)}
        </option>
      ))}
    </Select>
  );
}

interface ToolbarProps {
  filters: LedgerFilters;
  onChange: (filters: Partial<LedgerFilters>) => void;
  choosesAgent: boolean;
}

export function LedgerToolbar({ filters, onChange, choosesAgent }: ToolbarProps) {
  const { search, status, state, agent, to, runId, from, until } = filters;
  const handles = new Set(
    useAgents()
      .data?.filter(({ team }) => !team)
      .map(({ handle }) => handle),
  );
  if (agent) handles.add(agent);
  const [unfolded, setUnfolded] = useState(Boolean(status ?? state ?? agent ?? from ?? until));

  return (
    <div role="search" aria-label="Ledger" className="flex flex-wrap gap-2 border-b p-3">
      <SearchInput
        aria-label="Search the ledger"
        placeholder="Search purposes, names and ids"
        maxLength={MAX_SEARCH_LENGTH}
        className="flex-1 sm:basis-56"
        value={search ?? ""}
        onChange={(event) => onChange({ search: event.target.value || null })}
      />
      <Button className="sm:hidden" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
        <SlidersHorizontal aria-hidden /> Filters
      </Button>
      <div className={cn("flex w-full flex-wrap gap-2 sm:contents", !unfolded && "max-sm:hidden")}>
        {choosesAgent && (
          <Choice
            label="Agent"
            value={agent}
            values={[...handles].sort()}
            nameOf={String}
            onChange={(next) => onChange({ agent: next })}
          />
        )}
        <Choice
          label="Status"
          value={status}
          values={STATUSES}
          onChange={(next) => onChange({ status: next })}
        />
        <Choice
          label="State"
          value={state}
          values={STATES}
          nameOf={(name) => (name === "none" ? "Never held" : capitalize(name))}
          onChange={(next) => onChange({ state: next })}
        />
        <DayRange from={from} until={until} onChange={onChange} />
      </div>
      {(to ?? runId) && (
        <div className="flex w-full flex-wrap gap-2">
          {to && <FilterChip label="Counterparty" value={to} onRemove={() => onChange({ to: null })} />}
          {runId && <FilterChip label="Run" value={runId} onRemove={() => onChange({ runId: null })} />}
        </div>
      )}
    </div>
  );
}
